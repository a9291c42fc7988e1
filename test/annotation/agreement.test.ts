import { expect, test } from 'vitest';
import { annotatedInCorpus, compare } from '../../src/annotation/agreement/agreement';
import { parseCorpus } from '../../src/corpus/read';

const side = (text) =>
  annotatedInCorpus(parseCorpus(text, { file: 'a', format: 'slash' }).sentences);
const agree = (a, b) => compare(side(a), side(b), ['a', 'b']);

test('kappa and F1 are those of scikit-learn and seqeval', () => {
  const { kappa, f1, labels, disagreements } = agree(
    'Ann/B-PER Lee/I-PER left/O New/B-LOC York/I-LOC\nRome/B-LOC and/O Acme/B-ORG met/O Bob/B-PER\n',
    'Ann/B-PER Lee/I-PER left/O New/O York/B-LOC\nRome/B-LOC and/O Acme/B-PER met/O Bob/O\n',
  );
  // cohen_kappa_score on the tags, and on whether a word has the label; f1_score, micro and by type.
  expect(kappa).toBeCloseTo(0.4736842105263158, 12);
  expect(f1).toBeCloseTo(0.4444444444444445, 12);
  expect(labels.map((each) => [each.label, each.kappa.toFixed(6), each.f1.toFixed(6)])).toEqual([
    ['LOC', '0.736842', '0.500000'],
    ['ORG', '0.000000', '0.000000'],
    ['PER', '0.523810', '0.500000'],
  ]);
  expect(disagreements.map(({ start, end }) => [start, end])).toEqual([
    [3, 5],
    [2, 3],
    [4, 5],
  ]);
});

test('tags of words are scored wherever both have one', () => {
  const { kappa, f1, tokens } = agree('a/X b/X c/Y d/Y e/X\n', 'a/X b/Y c/Y d/Y e/_\n');
  expect([kappa, f1, tokens]).toEqual([0.5, 0.75, 4]);
});

test('sentences are paired whatever their order, cuts and ends, and the others are counted', () => {
  const found = agree(
    'Only/O here/O\nanti/O body/B-X works/O\nDr./O\nNo/B-X came/O\nHalf/O done/_\n',
    'Half/O done/O\nDr./O No/B-X came/O\nantibody/B-X works/O\n',
  );
  expect(found).toMatchObject({ sentences: 2, unshared: [1, 0], unfinished: 1, f1: 0.5 });
});

test('what cannot be compared is refused, and kappa of one tag alone is not defined', () => {
  expect(() => agree('a/X\n', 'b/X\n')).toThrow('no annotated sentence in common');
  expect(() => agree('a/B-X b/O\n', 'a/NOUN b/VERB\n')).toThrow('one has spans');
  expect(agree('a/O\n', 'a/O\n')).toMatchObject({ kappa: null, f1: null });
});
