import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mendsOf } from '../../src/corpus/fixes';
import { Draft, guessingMend } from '../../src/corpus/fixes/draft';
import { PartReader } from '../../src/corpus/parts';
import { parseCorpus } from '../../src/corpus/read';

const optionsOf = (format) => ({ file: 'a', format });
const draftOf = (text, format) =>
  new Draft(new PartReader(text, optionsOf(format)), text.split('\n'));
const problemsOf = (text, format) =>
  parseCorpus(text, { ...optionsOf(format), lint: true, locate: true }).problems;
const noModel = async () => undefined;
const always =
  (guess) =>
  async ({ tokens }) =>
    tokens.map(({ tag }) => tag ?? guess);

async function fixed(text, format, guess?) {
  const draft = draftOf(text, format);
  await draft.mendAll(optionsOf(format));
  if (guess) for await (const { tag } of draft.fillGaps(guess)) expect(tag).not.toBe('_');
  return draft.lines.join('\n');
}

const titlesOf = (text, format) =>
  problemsOf(text, format).map((at) =>
    mendsOf(draftOf(text, format), at).map(({ title }) => title),
  );

describe('word/TAG', () => {
  const SOUND = 'The/DT dog/NN barks/VBZ ./.\n'.repeat(4);

  test.each([
    ['A/DT cat sleeps/VBZ', 'A/DT cat/_ sleeps/VBZ'],
    ['A/DT cat/ sleeps/VBZ .', 'A/DT cat/_ sleeps/VBZ ./_'],
    ['A/DT cat /NN sleeps/VBZ', 'A/DT cat/NN sleeps/VBZ'],
    ['A/DT cat/ NN sleeps/VBZ', 'A/DT cat/NN sleeps/VBZ'],
    ['A/DT cat NN sleeps\\VBZ', 'A/DT cat/NN sleeps/VBZ'],
    ['A/DT cat .', 'A/DT cat/_ ./_'],
    ['A/DT /NN sleeps/VBZ', 'A/DT /NN sleeps/VBZ'],
  ])('%s becomes %s', async (line, mended) => {
    expect(await fixed(SOUND + line, 'slash')).toBe(SOUND + mended);
  });

  test('a missing tag is the model’s, or else the word’s usual one', async () => {
    const text = `${SOUND}the old dog barks/VBZ`;
    expect(await fixed(text, 'slash', always('GUESS'))).toBe(
      `${SOUND}the/GUESS old/GUESS dog/GUESS barks/VBZ`,
    );
    expect(await fixed(text, 'slash', noModel)).toBe(`${SOUND}the/DT old/_ dog/NN barks/VBZ`);
  });

  test('one of a sentence’s missing tags is guessed alone', async () => {
    const text = `${SOUND}the dog barks`;
    const [draft, problems] = [draftOf(text, 'slash'), problemsOf(text, 'slash')];
    const mend = await guessingMend(draft, problems[1], problems, noModel);
    expect(mend.title).toBe('Tag "dog" as NN');
    draft.apply(mend);
    expect(draft.lines.at(-1)).toBe('the dog/NN barks');
  });

  test('an I- tag that continues nothing becomes B-', async () => {
    const sound = 'Add/O rice/B-FOOD ./O\n'.repeat(3);
    expect(await fixed(`${sound}Add/O salt/I-FOOD`, 'slash')).toBe(`${sound}Add/O salt/B-FOOD`);
  });
});

describe.each([
  ['tabs', '\t'],
  ['spaces', ' '],
])('CoNLL with %s', (_, separator) => {
  const table = (rows) => `${rows.replaceAll(',', separator).replaceAll(';', '\n')}\n`;
  const SOUND = table('Add,O;brown,B-FOOD;rice,I-FOOD;to,O;a,O;pan,B-TOOL;').repeat(3);

  test.each([
    ['Add,O;salt', 'Add,O;salt,_'],
    ['Add,O;salt,B-FOOD extra', 'Add,O;salt,B-FOOD'],
    ['Add,O;salt,B-FOOD,extra', 'Add,O;salt,B-FOOD'],
    ['Add,O extra;salt,I-FOOD', 'Add,O;salt,B-FOOD'],
    ['Add,O;salt,BFOOD', 'Add,O;salt,B-FOOD'],
    ['Add,O;sea,salt,B-FOOD', 'Add,O;sea,salt,B-FOOD'],
  ])('%s becomes %s', async (rows, mended) => {
    const text = SOUND + table(rows);
    expect(problemsOf(text, 'conll')).not.toEqual([]);
    expect(await fixed(text, 'conll')).toBe(SOUND + table(mended));
  });

  test('an extra column is a problem, and a label with spaces is none', () => {
    const read = (rows) => parseCorpus(SOUND + table(rows), optionsOf('conll')).problems;
    expect(read('salt,B-FOOD extra')).toEqual([
      { file: 'a', line: 22, column: 13, cause: '"extra" is an extra column; expected 2' },
    ]);
    expect(read('Ada,B-Full name')).toEqual([]);
    expect(read('a,B-FOOD group;b,I-FOOD group;c,B-FOOD group')).toEqual([]);
  });

  test('where a tag may be mended in two ways, both are offered and neither is made', async () => {
    const text = SOUND + table('rice,B-FOOD;pan,I-TOOL');
    expect(problemsOf(text, 'conll')).toMatchObject([{ line: 23, column: 5, isWarning: true }]);
    expect(titlesOf(text, 'conll')).toEqual([['Change to B-TOOL', 'Change to I-FOOD']]);
    expect(await fixed(text, 'conll')).toBe(text);
  });

  test('a missing column goes where the other cells fit', async () => {
    const sound = table('EU,NNP,B-NP,B-ORG;rejects,VBZ,B-VP,O;calls,NNS,B-NP,O;').repeat(4);
    const text = sound + table('UN,B-NP,B-ORG;says,VBZ,B-VP;no');
    expect(await fixed(text, 'conll', always('O'))).toBe(
      sound + table('UN,_,B-NP,B-ORG;says,VBZ,B-VP,O;no,_,_,O'),
    );
  });
});

test('a guess is written in the file’s span scheme', async () => {
  const sound = 'in\tO\nNew\tB-LOC\nYork\tE-LOC\nand\tO\nRome\tS-LOC\n\n'.repeat(3);
  expect(await fixed(`${sound}in\tO\nOslo\n`, 'conll', always('B-LOC'))).toBe(
    `${sound}in\tO\nOslo\tS-LOC\n`,
  );
});

describe('CoNLL-U', () => {
  const ROWS = [
    '1 The the DET DT Definite=Def 2 det 2:det _',
    '2 dog dog NOUN NN Number=Sing 5 nsubj 5:nsubj _',
    '3-4 cannot _ _ _ _ _ _ _ _',
    '3 can can AUX MD VerbForm=Fin 5 aux 5:aux _',
    '4 not not PART RB _ 5 advmod 5:advmod _',
    '5 bark bark VERB VB VerbForm=Inf 0 root 0:root SpaceAfter=No',
    '6 . . PUNCT . _ 5 punct 5:punct _',
  ].map((row) => row.replaceAll(' ', '\t'));
  const block = (rows) => `# sent_id = 1\n${rows.join('\n')}\n\n`;
  const SOUND = block(ROWS).repeat(3);
  const mended = async (rows, guess?) =>
    (await fixed(SOUND + block(rows), 'conllu', guess)).slice(SOUND.length);
  const withCells = (rows, at, change) => rows.with(at, change(rows[at].split('\t')).join('\t'));

  test('spaces become tabs, also where no line has any', async () => {
    expect(await fixed(SOUND.replaceAll('\t', '   '), 'conllu')).toBe(SOUND);
    expect(await mended(ROWS.with(1, ROWS[1].replace('\t', ' ')))).toBe(block(ROWS));
  });

  test('any missing column comes back as _, and a missing tag as the guess', async () => {
    for (let at = 2; at < 10; at++) {
      const rows = withCells(ROWS, 5, (cells) => cells.toSpliced(at, 1));
      const filled = withCells(ROWS, 5, (cells) => cells.with(at, at === 3 ? 'VERB' : '_'));
      expect(await mended(rows, always('VERB'))).toBe(block(filled));
    }
    expect(
      await mended(
        withCells(ROWS, 1, (cells) => cells.with(3, '')),
        noModel,
      ),
    ).toBe(block(ROWS));
  });

  test('after a word is deleted, the others are renumbered with their heads', async () => {
    const cells = (await mended(ROWS.slice(1)))
      .split('\n')
      .slice(1, -2)
      .map((row) => row.split('\t'));
    expect(cells.map((row) => [row[0], row[6], row[8]].join(' '))).toEqual([
      '1 4 4:nsubj',
      '2-3 _ _',
      '2 4 4:aux',
      '3 4 4:advmod',
      '4 0 0:root',
      '5 4 4:punct',
    ]);
    expect(await mended(ROWS.toSpliced(1, 1))).toContain(
      '1\tThe\tthe\tDET\tDT\tDefinite=Def\t_\tdet\t_\t_',
    );
  });

  test('a blank line inside a sentence is removed', async () => {
    expect(await mended(ROWS.toSpliced(5, 0, ''))).toBe(block(ROWS));
  });

  test('any mistyped ID, with spaces for tabs in any row, is mended to what it was', async () => {
    const [word, row] = [fc.constantFrom(0, 1, 3, 4, 5, 6), fc.nat(6)];
    const id = fc.oneof(fc.nat(12).map(String), fc.constant('x'));
    await fc.assert(
      fc.asyncProperty(word, id, row, async (at, typed, spaced) => {
        // A last word with the ID 1 is a sentence of its own.
        fc.pre(at < 6 || typed !== '1');
        const rows = withCells(ROWS, at, (cells) => cells.with(0, typed));
        expect(await mended(rows.with(spaced, rows[spaced].replaceAll('\t', ' ')))).toBe(
          block(ROWS),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
