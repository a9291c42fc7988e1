import { expect, test } from 'vitest';
import { ConlluBlock } from '../../src/corpus/conllu-block';
import { formatCorpus } from '../../src/corpus/write';
import { problems, read, row, sentenceOf, shown } from './helpers';

const file = [
  '# newdoc id = d\n# text = Vámonos al #mar_\n',
  row('1-2 Vámonos'),
  row('1 Vamos ir VERB v Mood=Imp 0 root'),
  row('2 nos nosotros PRON p'),
  row('2.1 ir ir VERB'),
  row('3 #mar mar NOUN n', 'SpaceAfter=No'),
  row('4 _ _ SYM s'),
  '\n',
].join('');

const retagged = (tags, layer) => {
  const [sentence] = read(file).sentences;
  const tokens = sentence.tokens.map((token, index) => ({ ...token, tag: tags[index] }));
  return formatCorpus([{ ...sentence, tokens }], 'conllu', { layer });
};

test('tokens are the words, without multiword tokens and empty nodes', () => {
  expect(shown(read(file))).toEqual(['Vamos/VERB nos/PRON #mar/NOUN _/SYM']);
  expect(shown(read(file, { layer: 'xpos' }))).toEqual(['Vamos/v nos/p #mar/n _/s']);
  expect(read(file).sentences[0]).toMatchObject({ startsDocument: true, text: 'Vámonos al #mar_' });
  expect(() => read(file, { layer: 'pos' })).toThrow('no layer "pos"');
});

test.each(['upos', 'xpos', 'ner', 3])('is written back byte for byte from layer %s', (layer) => {
  expect(formatCorpus(read(file + file, { layer }).sentences, 'conllu')).toBe(file + file);
});

test('a retag changes one layer and nothing else', () => {
  expect(retagged(['x', 'p', 'n', 's'], 'xpos')).toBe(file.replace('\tv\t', '\tx\t'));
  const written = retagged(['O', undefined, 'B-LOC', 'O'], 'ner');
  expect(written).toContain('SpaceAfter=No|NE=B-LOC\n');
  expect(written.replace(/\|NE=.*/g, '').replace(/NE=.*/g, '_')).toBe(file);
  expect(shown(read(written, { layer: 'ner' }))).toEqual(['Vamos/O nos/_ #mar/B-LOC _/O']);
});

test.each([
  ['a/DET', 'upos'],
  ['a/DT', 'xpos'],
  ['a/B-X', 'ner'],
])('%s goes to %s, and is found there', (text, layer) => {
  const corpus = read(formatCorpus([sentenceOf(text)], 'conllu'));
  expect([shown(corpus), corpus.detected.layer]).toEqual([[text], layer]);
});

test('text from prose keeps its spacing', () => {
  expect(formatCorpus(read('Go,\nnow').sentences, 'conllu')).toBe(
    `# newdoc\n# sent_id = 1\n# text = Go, now\n${row('1 Go', 'SpaceAfter=No')}${row('2 ,')}${row('3 now')}\n`,
  );
});

test('bad rows cost their sentence, and a missing blank line does not', () => {
  const good = row('1 a a DET');
  const corpus = read(`${good}2\tb\n\n${good}${row('3 c')}\n${row('x y')}\n${good}${good}`);
  expect(shown(corpus)).toEqual(['a/DET', 'a/DET']);
  expect(problems(corpus)).toEqual([
    '2:1: expected 10 columns parted by tabs, but the line has 2',
    '5:1: expected word 2, not 3',
    '7:1: "x" is not an ID such as 1, 1-2 or 1.1',
  ]);
});

test('a block reads and sets comments and cells', () => {
  const block = ConlluBlock.of(read(file).sentences[0]);
  expect([block.comment('newdoc id'), block.comment('other')]).toEqual(['d', undefined]);
  expect([block.get(1, 'lemma'), block.get(1, 'feats')]).toEqual(['nosotros', undefined]);
  block.setComment('source', 'a = b\nc');
  block.set(2, 'misc:Note', 'x|y');
  expect([block.comment('source'), block.get(2, 'misc:Note')]).toEqual(['a = b c', 'x|y']);
  block.setComment('source', undefined);
  block.set(2, 'misc:Note', undefined);
  expect(block.toString()).toBe(file);
});

test('a file named as CoNLL-U is not taken for plain columns when its IDs are wrong', () => {
  const corpus = read(row('one Dogs dog NOUN NNS _ 0 root'), { file: 'a.conllu' });
  expect(corpus.sentences).toEqual([]);
  expect(problems(corpus)).toEqual([expect.stringMatching(/^1:1: /)]);
});
