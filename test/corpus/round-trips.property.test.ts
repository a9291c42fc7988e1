import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OUTPUT_FORMATS } from '../../src/corpus/formats';
import { sentencesByLine } from '../../src/corpus/spanned-text';
import { writeDocs } from '../../src/corpus/write-docs';
import { annotationsBySentence, tagsOf } from '../../src/document/projection';
import { linkOf, meaningOf, readDocs, stored, withHeading } from './documents';
import { read } from './helpers';

const piece = fc.constantFrom(
  'Ada',
  'of',
  'Zoë',
  '🙂',
  "can't",
  '. ',
  ' ',
  ' ',
  '  ',
  '\n',
  '\r\n',
  '"',
  '東京',
);
const label = fc.constantFrom('PER', 'LOC', 'Part-of');

/** Spans that nest, cross, run over lines and end inside words, and relations between them. */
const anyDoc = fc
  .tuple(
    fc.array(piece, { minLength: 1, maxLength: 14 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(4), label), { maxLength: 6 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(), label), { maxLength: 3 }),
  )
  .map(([pieces, ranges, pairs]) => {
    const text = `Go ${pieces.join('')}`;
    const offsetOf = (count) => 3 + pieces.slice(0, count).join('').length;
    const all = ranges.map(([first, count, name]) => {
      const [start, end] = [0, count + 1].map((more) => offsetOf((first % pieces.length) + more));
      return { id: `${start} ${end} ${name}`, kind: 'span', label: name, at: [{ start, end }] };
    });
    // brat's fragments have no white space at a line's ends.
    const isTrim = ({ at: [{ start, end }] }) => !/^\s|\s$/.test(text.slice(start, end));
    const spans = [...new Map(all.filter(isTrim).map((span) => [span.id, span])).values()];
    const links = (spans.length > 0 ? pairs : []).map(([from, to, name], at) => ({
      ...linkOf(name, spans[from % spans.length].id, spans[to % spans.length].id),
      id: `link ${at}`,
    }));
    const review = {
      id: 'review',
      kind: 'review',
      label: '',
      at: [{ start: 0, end: text.length }],
    };
    return {
      text,
      sentences: sentencesByLine(text),
      annotations: [...spans, ...links, review],
      fields: new Map([['id', '7']]),
    };
  });

const UNITS = {
  brat: undefined,
  doccano: 'utf-16',
  spans: 'code-points',
  'label-studio': 'code-points',
};
const anyFormat = fc.constantFrom(...Object.keys(UNITS));

function through(doc, format) {
  const { files } = writeDocs([doc], format);
  const options = {
    file: '7.x',
    format,
    text: files[0].content,
    offsets: UNITS[format],
    strict: true,
  };
  return { files, doc: readDocs(files.at(-1).content, options)[0], options };
}

test('spans and relations pass through any formats that hold them, also under a new heading', () => {
  fc.assert(
    fc.property(
      anyDoc,
      fc.array(fc.tuple(anyFormat, fc.boolean()), { minLength: 1, maxLength: 3 }),
      (first, steps) => {
        let doc = first;
        for (const [format, isEdited] of steps) {
          const given = isEdited ? withHeading(doc) : doc;
          doc = through(given, format).doc;
          expect([doc.text, meaningOf(doc)]).toEqual([given.text, meaningOf(first)]);
        }
      },
    ),
    { numRuns: 300 },
  );
});

test('a file comes back unchanged, and its tags are the projection of its document', () => {
  fc.assert(
    fc.property(anyDoc, anyFormat, (first, format) => {
      const { files, doc, options } = through(first, format);
      expect(writeDocs([stored(doc)], format)).toEqual({ files, losses: {} });
      const marks = annotationsBySentence(doc.sentences, doc.annotations);
      const { sentences } = read(files.at(-1).content, options);
      expect(doc.sentences.map((words, at) => tagsOf(words, marks[at]))).toEqual(
        sentences.map(({ tokens }) => tokens.map(({ tag }) => tag)),
      );
    }),
    { numRuns: 300 },
  );
});

const READ_BACK = ['conll', 'conllu', 'json', 'hf', 'csv', 'slash', 'webanno', 'spacy'];

test.each(OUTPUT_FORMATS.filter((format) => READ_BACK.includes(format)))(
  'in %s each span and relation is either written or counted',
  (format) => {
    fc.assert(
      fc.property(anyDoc, (doc) => {
        const { files, losses } = writeDocs([doc], format);
        const back = readDocs(files[0].content, { format, offsets: 'code-points', trusting: true });
        const { nested = 0, relations = 0 } = losses;
        expect(back.flatMap(meaningOf).length + nested + relations).toBe(meaningOf(doc).length);
      }),
      { numRuns: 100 },
    );
  },
);
