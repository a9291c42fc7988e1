import { sum } from '../../src/base/numbers';
import { evaluateModel } from '../../src/learning/evaluate';
import { dictionaryOf, type TagDictionary } from '../../src/learning/tag-dictionary';
import { trainModel } from '../../src/learning/train';
import { headlineOf } from '../../src/models/report';
import { readData } from '../data';

/** Shares from 0 to 1. */
export interface UnsupervisedRow {
  system: string;
  /**
   * `complete` has every tag that a word takes anywhere in EWT, as in the published set-up. `train`
   * is from the training split alone, so some test words are missing from it.
   */
  dictionary: 'complete' | 'train' | 'none';
  /** Many-to-one accuracy where there is no dictionary. */
  accuracy: number;
  /** On Wall Street Journal text, with a complete dictionary. */
  published?: number;
  cpuSeconds: number;
}

const PUBLISHED = { em: 0.747, bayesian: 0.868, contrastive: 0.901 };

/** Each learner, with its default options, reads the words of EWT train and tags UPOS on EWT test. */
export async function evaluateUnsupervised(): Promise<UnsupervisedRow[]> {
  const train = await readData('ewt/train.conllu');
  const dev = await readData('ewt/dev.conllu');
  const test = await readData('ewt/test.conllu');
  const tagCount = new Set([...dictionaryOf(train).values()].flat()).size;
  const tokens = test.flatMap((sentence) => sentence.tokens);
  const chance = (dictionary: TagDictionary): number =>
    sum(
      tokens.map(({ text, tag }) => {
        const tags = dictionary.get(text);
        return tags ? Number(tags.includes(tag!)) / tags.length : 1 / tagCount;
      }),
    ) / tokens.length;

  const rows: UnsupervisedRow[] = [];
  for (const [name, dictionary] of [
    ['complete', dictionaryOf([...train, ...dev, ...test])],
    ['train', dictionaryOf(train)],
    ['none', undefined],
  ] as const) {
    if (dictionary)
      rows.push({
        system: 'random pick',
        dictionary: name,
        accuracy: chance(dictionary),
        cpuSeconds: 0,
      });
    for (const algorithm of ['em', 'bayesian', 'contrastive'] as const) {
      const before = process.cpuUsage();
      const model = trainModel([], { algorithm, heldOut: 0 }, { untagged: train, dictionary });
      const cpuSeconds = process.cpuUsage(before).user / 1e6;
      const accuracy = headlineOf(evaluateModel(model, test)).score;
      const published = name === 'complete' ? PUBLISHED[algorithm] : undefined;
      rows.push({ system: algorithm, dictionary: name, accuracy, published, cpuSeconds });
    }
  }
  return rows;
}

if (process.argv[1] === __filename) void evaluateUnsupervised().then(console.table);
