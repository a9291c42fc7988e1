import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/problem';
import { CORPUS_FORMATS } from '../../src/corpus/formats';
import { CorpusReader } from '../../src/corpus/read';
import { spansOf } from '../../src/document/iob';
import { OUTPUT_FORMATS } from '../../src/corpus/formats';
import { formatCorpus } from '../../src/corpus/write';
import { docsOf } from '../../src/corpus/docs';
import { writeDocs } from '../../src/corpus/write-docs';
import { anyCorpus, spanCorpus } from './arbitraries';
import { SAMPLES } from './samples';
import { pairs, read, sentenceOf } from './helpers';

/** `props` holds roles, and no tags. */
const BOTH_WAYS = CORPUS_FORMATS.filter(
  (format) => OUTPUT_FORMATS.includes(format) && format !== 'props',
);
const OF_SPANS = ['brat', 'doccano', 'label-studio', 'spacy'];
const TOKENISED = BOTH_WAYS.filter((format) => !OF_SPANS.includes(format));

test.each(TOKENISED)('%s round-trips words and tags', (format) => {
  fc.assert(
    // WebAnno has one mark for a word that is untagged and one that is outside.
    fc.property(format === 'webanno' ? spanCorpus() : anyCorpus, (sentences) => {
      const corpus = read(Buffer.from(formatCorpus(sentences, format)), { format });
      expect(corpus.problems).toEqual([]);
      expect(pairs(corpus.sentences)).toEqual(pairs(sentences));
    }),
    { numRuns: 300 },
  );
});

test.each(TOKENISED)('%s is recognised as written', (format) => {
  const words = fc.constantFrom('the', 'Dog', 'ran', '.', ',', '"', '1/2', 'a_b', '#x', '3');
  fc.assert(
    fc.property(spanCorpus(words), (rest) => {
      const sentences = [sentenceOf('We/O met/O Ada/B-PER'), ...rest];
      const corpus = read(formatCorpus(sentences, format));
      expect([corpus.detected.format, pairs(corpus.sentences)]).toEqual([format, pairs(sentences)]);
    }),
  );
});

test.each(OF_SPANS)('%s round-trips entities', (format) => {
  const entities = (sentences) =>
    sentences.flatMap(({ tokens }) =>
      spansOf(tokens.map(({ tag }) => tag)).map(({ start, end, type }) => {
        const words = tokens.slice(start, end).map(({ text }) => text);
        return [words.join('').replace(/\s/g, ''), type];
      }),
    );
  fc.assert(
    fc.property(spanCorpus(), (sentences) => {
      const text = formatCorpus(sentences, 'text');
      const corpus = read(formatCorpus(sentences, format), { format, text });
      expect(corpus.problems).toEqual([]);
      expect(entities(corpus.sentences)).toEqual(entities(sentences));
    }),
    { numRuns: 300 },
  );
});

test.each(TOKENISED)('%s reads the same however it is cut into pieces', (format) => {
  const sentences = Array(6000).fill(sentenceOf('Zoë/B-PER 🙂/O'));
  const bytes = Buffer.from(formatCorpus(sentences, format).replaceAll('\n', '\r\n'));
  const whole = read(bytes, { locate: true }).sentences;
  const reader = new CorpusReader({ file: 'corpus', locate: true });
  const streamed = [];
  for (let at = 0, size = 4096; at < bytes.length; at += size, size = 1 + (at % 97)) {
    const batch = reader.push(bytes.subarray(at, at + size), at + size >= bytes.length);
    streamed.push(...(batch?.sentences ?? []));
  }
  expect(whole).toHaveLength(sentences.length);
  expect(JSON.stringify(streamed) === JSON.stringify(whole)).toBe(true);
});

/** A sound file with some bytes overwritten, which gets further into a reader than noise does. */
const damaged = (format) =>
  fc
    .tuple(
      anyCorpus,
      fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\t\n\r "{[]},0-\\/#<'), 0, 255))),
    )
    .map(([sentences, changes]) => {
      const bytes = Buffer.from(SAMPLES[format] ?? formatCorpus(sentences, format ?? 'csv'));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return bytes;
    });

const anyRecord = fc
  .dictionary(
    fc.constantFrom(
      ...'text tokens spans label tags data annotations annotation entities'.split(' '),
    ),
    fc.jsonValue({ maxDepth: 3 }),
  )
  .map((record) => Buffer.from(JSON.stringify(record)));

test.each([undefined, ...CORPUS_FORMATS])(
  'any bytes give a result or a message as %s',
  (format) => {
    fc.assert(
      fc.property(
        fc.oneof(fc.uint8Array({ maxLength: 200 }), damaged(format), anyRecord),
        fc.boolean(),
        (bytes, records) => {
          let corpus;
          try {
            corpus = read(bytes, {
              format,
              locate: true,
              fields: true,
              records,
              text: 'Some text.',
            });
          } catch (error) {
            expect(error).toBeInstanceOf(InputError);
            return;
          }
          expect(corpus.problems.length > 0 || corpus.skipped === 0).toBe(true);
          for (const { line, column } of corpus.problems)
            expect(Math.min(line, column)).toBeGreaterThan(0);
          const docs = docsOf(corpus.sentences);
          for (const to of OUTPUT_FORMATS)
            if (records) writeDocs(docs, to);
            else formatCorpus(corpus.sentences, to);
        },
      ),
      { numRuns: 300 },
    );
  },
);
