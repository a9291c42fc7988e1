import fc from 'fast-check';
import { toIob2 } from '../../src/corpus/schemes';

const exactly = (length) => ({ minLength: length, maxLength: length });
const awkward = [...'/_\\#"\',;=-+@|*[]<>&.:', ' ', 'a', 'B', '1', 'é', 'e\u0301', '語', '🙂'];

const word = fc
  .oneof(
    fc.string({ unit: fc.constantFrom(...awkward), minLength: 1, maxLength: 5 }),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 4 }),
    fc.constantFrom('word', 'tag', '__proto__', '1-2', '# text = x'),
  )
  .map((text) => text.trim() || 'w');

export const iob2Tags = (length) =>
  fc
    .array(fc.constantFrom('O', 'B-PER', 'I-PER', 'I-WORK_OF_ART'), exactly(length))
    .map((tags) => toIob2(tags, 'iob2'));

const plainTags = (length) =>
  fc.array(
    fc.constantFrom('NN', 'PRP$', ',', '-LRB-', 'S/NP', 'a_b', '#', '"', undefined),
    exactly(length),
  );

const corpusOf = (tags, words) =>
  fc.array(
    fc.array(words, { minLength: 1, maxLength: 6 }).chain((texts) =>
      tags(texts.length).map((chosen) => ({
        tokens: texts.map((text, index) => ({ text, tag: chosen[index] })),
      })),
    ),
    { minLength: 1, maxLength: 4 },
  );

export const spanCorpus = (words = word) => corpusOf(iob2Tags, words);
export const anyCorpus = fc.oneof(spanCorpus(), corpusOf(plainTags, word));
