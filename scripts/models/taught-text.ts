// Raw text as the models on the encoder label it, for the fast models to learn from.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import type { Sentence } from '../../src/corpus/sentence';
import { writeAtomically } from '../../src/files/atomic';
import { loadModelFile } from '../../src/files/models';
import { decode } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { rawTextNames, readRawText, WORK } from './raw-text';

/** How many words to take of the collections whose names begin so. */
const WORDS = {
  'news-wikinews': 170_000,
  'news-globalvoices': 55_000,
  'news-voa': 130_000,
  'news-us-congress': 50_000,
  'conv-': 120_000,
  'wiki-gap': 40_000,
  'tech-': 50_000,
  'essay-': 35_000,
};
const TEACHERS = { upos: 'en-upos-accurate', xpos: 'en-xpos-accurate', ner: 'en-entities' };
const LONGEST_SENTENCE = 60;
/** A capitalised word that has been taken so often is no reason to take a sentence. */
const OFTEN = 2;

type Layer = keyof typeof TEACHERS;
type Labelled = { words: string[] } & Record<Layer, [tag: string, p: number][]>;

/** Favours sentences that bring, for their length, many new names. */
function chosenSentences(): string[][] {
  const [random, met, chosen] = [new Random(1), new Map<string, number>(), new Set<string[]>()];
  for (const [prefix, quota] of Object.entries(WORDS)) {
    const names = rawTextNames().filter((name) => name.startsWith(prefix));
    const waiting = random.shuffled(names.flatMap((name) => readRawText(name).flat()));
    let taken = 0;
    for (const least of [0.08, 0.03, 0]) {
      for (const words of waiting) {
        if (taken >= quota || words.length > LONGEST_SENTENCE || chosen.has(words)) continue;
        const capitals = words.slice(1).filter((word) => /^\p{Lu}/u.test(word));
        const fresh = capitals.filter((word) => (met.get(word) ?? 0) < OFTEN);
        if (fresh.length < least * words.length) continue;
        for (const word of capitals) met.set(word, (met.get(word) ?? 0) + 1);
        chosen.add(words);
        taken += words.length;
      }
    }
  }
  return [...chosen];
}

/** Types that `en-ner` lacks count as outside. */
function label(model: Model, words: string[]): Labelled[Layer] {
  const { tags, extraTypes = [] } = model.info;
  const plain = tags.map((tag) => (extraTypes.includes(tag.slice(2)) ? 'O' : tag));
  const { path, marginals } = decode(model, { words }, { marginals: true });
  return Array.from(path, (best, word) => {
    const own = plain.map((tag, at) =>
      tag === plain[best] ? marginals![word * tags.length + at]! : 0,
    );
    return [plain[best]!, Number(sum(own).toFixed(3))];
  });
}

/** Labels all layers on first use, which takes minutes, and keeps them for the encoder at hand. */
export async function taughtText(layer: Layer): Promise<Sentence[]> {
  const [upos, xpos, ner] = await Promise.all(
    Object.values(TEACHERS).map((name) => loadModelFile(name)),
  );
  const path = join(WORK, `taught-${ner!.info.encoder!.checksum.slice(0, 12)}.json`);
  if (!existsSync(path)) {
    const labelled = chosenSentences().map((words): Labelled => ({
      words,
      upos: label(upos!, words),
      xpos: label(xpos!, words),
      ner: label(ner!, words),
    }));
    await writeAtomically(path, new TextEncoder().encode(JSON.stringify(labelled)));
  }
  return (JSON.parse(readFileSync(path, 'utf8')) as Labelled[]).map((each) => ({
    tokens: each[layer].map(([tag, p], at) => ({ text: each.words[at]!, tag, p })),
  }));
}
