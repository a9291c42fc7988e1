import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadModelFile } from '../../src/files/models';
import { parseCorpus } from '../../src/corpus/read';
import { spansOf } from '../../src/document/iob';
import { BUNDLED_MODELS, ENCODER_MODELS, FAST_MODELS } from '../../src/models/bundled';
import { tagSentence, tagText } from '../../src/models/tag';

// None is in the treebanks or in WordNet's glosses, which the models have read. The snapshot shows what the models say, mistakes included.
const HARD_SENTENCES = [
  'The trash can is in the garage.',
  'John saw the saw.',
  'Gossip travels like a draught.',
  'Fruit flies like a banana.',
  'The old man the boats.',
  'They refuse to permit us to obtain the refuse permit.',
  'I know that that book is the one that she wants.',
  'Storm Closes Roads as Council Plans Cuts',
  'BANK RAISES RATES AGAIN',
  'Book a table, then text me the address.',
  'Run the tests before you push.',
  'Whisk the eggs and fold in the flour.',
  'lol i met maria in chicago n she didnt even say hi',
  '“Don’t look back,” Elinor whispered, and the door swung shut.',
  'Cells were washed twice with PBS and fixed for 10 min at 37 °C.',
  'The Bank of England said on Friday that Andrew Bailey would visit Leeds.',
  'Washington left Washington to meet Jordan in Jordan.',
];

it('tags hard sentences as the snapshot shows', async () => {
  const models = await Promise.all(
    [...ENCODER_MODELS, ...FAST_MODELS].map((name) => loadModelFile(name)),
  );
  const blocks = HARD_SENTENCES.map((text) => {
    const tagged = models.map((model) => tagText(model, text).flatMap(({ tokens }) => tokens));
    const rows = [
      tagged[0].map((token) => token.text),
      ...tagged.map((tokens) => tokens.map(({ tag }) => (tag === 'O' ? '' : tag))),
    ];
    const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
    return rows
      .map((row) =>
        row
          .map((cell, at) => cell.padEnd(widths[at]))
          .join(' ')
          .trimEnd(),
      )
      .filter(Boolean)
      .join('\n');
  });
  await expect(`${blocks.join('\n\n')}\n`).toMatchFileSnapshot('hard-sentences.snap.txt');
});

it('reads the news', async () => {
  const story = `OpenAI and Nvidia signed a deal worth $4 billion on Tuesday, and Amazon said that it
would follow. Emmanuel Macron welcomed the news in Paris. Macron later met the head of Tesla, whose
shares rose. Arsenal beat Chelsea in London. The club's new site is written in JavaScript.`;
  const found = tagText(await loadModelFile('en-entities'), story).flatMap(({ tokens }) =>
    spansOf(tokens.map(({ tag }) => tag)).map(
      ({ start, end, type }) => `${story.slice(tokens[start].start, tokens[end - 1].end)}: ${type}`,
    ),
  );
  expect(found).toEqual([
    'OpenAI: ORG',
    'Nvidia: ORG',
    '$4 billion: AMOUNT',
    'Tuesday: DATE',
    'Amazon: ORG',
    'Emmanuel Macron: PER',
    'Paris: LOC',
    'Macron: PER',
    'Tesla: ORG',
    'Arsenal: ORG',
    'Chelsea: ORG',
    'London: LOC',
    'JavaScript: PRODUCT',
  ]);
});

it('tells a verb from a noun in two words', async () => {
  const [{ tokens }] = tagText(await loadModelFile('en-upos-accurate'), 'Dogs bark.');
  expect(tokens.map(({ tag }) => tag)).toEqual(['NOUN', 'VERB', 'PUNCT']);
});

describe.each(FAST_MODELS)('%s', (name) => {
  it('tags a long text as it does each of its sentences', async () => {
    const [model, fresh] = [await loadModelFile(name), await loadModelFile(name)];
    const text = Array.from({ length: 500 }, (_, n) =>
      HARD_SENTENCES[n % HARD_SENTENCES.length].replace(' ', ` Zoë${n.toString(36)} `),
    ).join('\n\n');
    const sentences = tagText(model, text);
    const untagged = sentences.map(({ tokens }) => ({
      tokens: tokens.map(({ start, end }) => ({ text: text.slice(start, end), start, end })),
    }));
    expect(sentences.length).toBeGreaterThanOrEqual(500);
    expect(sentences).toEqual(untagged.map((sentence) => tagSentence(fresh, sentence)));
  });
});

describe.each(BUNDLED_MODELS)('%s', (name) => {
  it('names its licence and sources', async () => {
    const { info } = await loadModelFile(name);
    expect(info.licence).toBe('CC BY-SA 4.0');
    expect(info.sources[0].name).toContain('English-EWT');
  });
});

/** By how many standard deviations the mistakes exceed those that the probabilities foretell. */
function surpriseOf(tokens, power) {
  let [excess, variance] = [0, 0];
  for (const { marginals, tag, gold } of tokens) {
    const p =
      marginals[tag] ** power /
      Object.values(marginals).reduce((sum, each) => sum + each ** power, 0);
    excess += Number(tag !== gold) - (1 - p);
    variance += p * (1 - p);
  }
  return excess / Math.sqrt(variance);
}

it.each([
  ['en-xpos', 2],
  ['en-xpos-accurate', 2],
  ['en-upos', 3],
  ['en-upos-accurate', 3],
])(
  '%s is calibrated on new text, to within a factor of two in temperature',
  async (name, layer) => {
    const file = join(__dirname, 'calibration-sample.tagged');
    const model = await loadModelFile(name);
    const tokens = parseCorpus(readFileSync(file), { file, layer, strict: true }).sentences.flatMap(
      (sentence) =>
        tagSentence(model, sentence, { probabilities: 'all' }).tokens.map((token, at) => ({
          ...token,
          gold: sentence.tokens[at].tag,
        })),
    );
    // The sentences are made to mislead, so some excess is due. Half or twice the temperature is not.
    const isPlausible = (power) => Math.abs(surpriseOf(tokens, power)) < 5;
    expect([1 / 2, 1, 2].map(isPlausible)).toEqual([false, true, false]);
  },
);
