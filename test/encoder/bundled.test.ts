import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sum } from '../../src/base/numbers';
import { readEncoder } from '../../src/encoder/file';
import { caseClassOf } from '../../src/encoder/word-pieces';
import { loadBundledEncoder } from '../../src/files/encoders';
import { loadModelFile } from '../../src/files/models';
import { tagText } from '../../src/models/tag';

// training/make_encoder/reference.py writes it.
const reference = JSON.parse(readFileSync('test/encoder/fixtures/en-minilm-1.json', 'utf8'));
const MODELS = { upos: 'en-upos-accurate', xpos: 'en-xpos-accurate', entities: 'en-entities' };

const tokensOf = async (name, text) =>
  tagText(await loadModelFile(name), text).flatMap(({ tokens }) => tokens);
const tagsOf = async (name, text) => (await tokensOf(name, text)).map(({ tag }) => tag).join(' ');

it('cuts words as the reference tokenizer does', async () => {
  const { cutter } = await loadBundledEncoder();
  const own = reference.spellings.map(([word]) => [word, cutter.piecesOf(word), caseClassOf(word)]);
  expect(own).toEqual(reference.spellings);
});

it.each(Object.entries(MODELS))(
  'has PyTorch’s scores for %s, within the rounding',
  async (task, name) => {
    const model = await loadModelFile(name);
    const gaps = reference.sentences.flatMap(({ words, scores }) =>
      [...model.lattice({ words }).emissions].map((score, at) =>
        Math.abs(score - scores[task][at]),
      ),
    );
    // Scores span about 20, and the reference has 32-bit weights.
    expect(sum(gaps) / gaps.length).toBeLessThan(0.06);
    expect(Math.max(...gaps)).toBeLessThan(0.5);
  },
);

it('reads a sentence once for all the models', async () => {
  const models = await Promise.all(Object.values(MODELS).map((name) => loadModelFile(name)));
  const [first, ...others] = models.map(({ encoder }) => encoder.vectorsOf(['Dogs', 'bark']));
  for (const vectors of others) expect(vectors).toBe(first);
});

it('forgets the sentences that it has used least lately, beyond its bound', async () => {
  const encoder = await readEncoder(readFileSync('media/models/en-minilm-1.encoder'), 'file');
  Object.assign(encoder, { cacheBytes: 3 * encoder.vectorSize });
  const [kept, dropped] = [encoder.vectorsOf(['kept']), encoder.vectorsOf(['dropped'])];
  encoder.vectorsOf(['kept']);
  encoder.vectorsOf(['third']);
  expect(encoder.vectorsOf(['kept'])).toBe(kept);
  expect(encoder.vectorsOf(['dropped'])).not.toBe(dropped);
  expect(encoder.vectorsOf(['dropped'])).toEqual(dropped);
});

it.each([0, 5, 1000, 15_000_000])('refuses an encoder that is cut to %i bytes', async (size) => {
  const bytes = readFileSync('media/models/en-minilm-1.encoder').subarray(0, size);
  await expect(readEncoder(bytes, 'cut.encoder')).rejects.toThrow(
    /^cut.encoder: the encoder cannot be opened/,
  );
});

describe('odd text', () => {
  it.each([
    ['THE COUNCIL CLOSED THE ROADS.', 'DET NOUN VERB DET NOUN PUNCT'],
    ['she flew to paris with anna', 'PRON VERB ADP PROPN ADP PROPN'],
    ['We loved the show 😀', 'PRON VERB DET NOUN SYM'],
    ['She lives in Москва now.', 'PRON VERB ADP PROPN ADV PUNCT'],
  ])('%s', async (text, tags) => {
    expect(await tagsOf('en-upos-accurate', text)).toBe(tags);
  });

  it('tags a sentence of many windows to its end', async () => {
    const text = `${'the dog chased a cat and '.repeat(120)}we slept`;
    expect(await tagsOf('en-upos-accurate', text)).toBe(
      `${'DET NOUN VERB DET NOUN CCONJ '.repeat(120)}PRON VERB`,
    );
  });

  it('keeps its offsets past a word of 5,000 letters, emoji and other scripts', async () => {
    const text = `She typed ${'ab'.repeat(2500)} 👩‍🔬 東京 שלום and then she met Anna Berg.`;
    const tokens = await tokensOf('en-entities', text);
    for (const { text: word, start, end } of tokens) expect(text.slice(start, end)).toBe(word);
    expect(tokens.slice(-4).map(({ tag }) => tag)).toEqual(['O', 'B-PER', 'I-PER', 'O']);
  });
});
