// Chooses among the readings of a token by a log-linear model. It is no chain: each token has
// readings of its own. Stored cutters depend on the features, and on their order.
import { range } from '../../base/numbers';
import { Random } from '../../base/random';
import { combineHashes, findHash, hashText } from '../../features/hash';
import { FeatureIndex } from '../linear/feature-index';
import { FACT, factOf, type Lexicon, type LexiconBuilder } from './lexicon';
import { keyOf, type Reading } from './readings';

const EPOCHS = 6;
const LEARNING_RATE = 0.1;
/** Smaller weights are not stored. */
const NEGLIGIBLE = 0.04;

/** One of the folded tokens of a passage, with the readings that it may have. */
export interface Choice {
  tokens: readonly string[];
  at: number;
  readings: readonly Reading[];
  lexicon: Lexicon;
}

export interface SplitWeights {
  keys: Int32Array;
  weights: Float32Array;
}

const readingFact = (token: string, words: readonly string[]) =>
  factOf(FACT.reading, keyOf([token, ...words]));

export function addReading(
  lexicon: LexiconBuilder,
  source: number,
  token: string,
  words: string[],
) {
  lexicon.add(factOf(FACT.read, token), source);
  lexicon.add(readingFact(token, words), source);
  for (const word of words) {
    for (const cut of [1, 2])
      if (word.length > cut + 2) lexicon.add(factOf(FACT.root, word.slice(0, -cut)), source);
  }
}

function contextOf({ tokens, at, lexicon }: Choice): number[] {
  const tokenAt = (offset: number) => tokens[at + offset] ?? '';
  const classOf = (offset: number) => lexicon(factOf(FACT.word, tokenAt(offset)));
  const [before, after] = [tokenAt(-1), tokenAt(1)];
  return [
    ...[before, after, tokenAt(-2), tokenAt(2)].map((token) => hashText(token)),
    ...[before.slice(0, 1), before.slice(-1), before.slice(-2), before.slice(-3)].map((part) =>
      hashText(part),
    ),
    ...[after.slice(0, 1), after.slice(-2)].map((part) => hashText(part)),
    classOf(-1),
    classOf(1),
    combineHashes(classOf(-2), classOf(-1)),
  ];
}

/** For each reading, the hashes of its features. */
function featuresOf(choice: Choice): number[][] {
  const { tokens, at, readings, lexicon } = choice;
  const token = tokens[at]!;
  const context = contextOf(choice);
  const isRead = lexicon(factOf(FACT.read, token));
  return readings.map(({ words, prefix, suffix }) => {
    const index = prefix ? prefix[1].length - 1 : 0;
    const stem = words[index]!;
    const whole = hashText(keyOf(words));
    const front = prefix ? hashText(keyOf(prefix[1])) : whole;
    const back = suffix ? hashText(keyOf(suffix[1])) : whole;
    // The neighbour of the stem says the most of it, whichever words come before that.
    const inner = prefix ? hashText(words[index - 1] ?? '') : whole;
    const kind = prefix ? 1 + Number(index > 0) + 2 * Number(index + 1 < words.length) : 0;
    const wordClass = lexicon(factOf(FACT.word, stem));
    const roots = [stem, stem.slice(0, -1), stem.slice(0, -2)].reduce(
      (bits, root) =>
        4 * bits +
        2 * Math.sign(lexicon(factOf(FACT.word, root))) +
        lexicon(factOf(FACT.root, root)),
      0,
    );
    const size = Math.min(stem.length, 8);
    const [heads, tails] = [1, -1].map((side) =>
      [1, 2, 3].map((count) => hashText(side > 0 ? stem.slice(0, count) : stem.slice(-count))),
    ) as [number[], number[]];
    const features: number[] = [];
    const add = (subject: number, values: readonly number[]) => {
      for (const value of values)
        features.push(combineHashes(combineHashes(features.length + 1, subject), value));
    };
    const known = Math.sign(wordClass);
    add(0, [whole, front, back, hashText(stem), roots, 2 * size + known, ...heads, ...tails]);
    add(kind, [2 * isRead + lexicon(readingFact(token, words)), roots, 2 * size + known]);
    add(inner, [wordClass, size, back, ...heads, ...tails, combineHashes(heads[0]!, size)]);
    add(back, [wordClass, size, heads[0]!, ...tails]);
    add(combineHashes(front, back), context);
    add(wordClass, [context[0]!, ...context.slice(-3)]);
    // A token of the table has no rules through which the context could speak of it.
    if (readings.some((each) => !each.prefix)) add(whole, context);
    return features;
  });
}

const indexOfMost = (scores: readonly number[]) => scores.indexOf(Math.max(...scores));

export function chooseReading(choice: Choice, { keys, weights }: SplitWeights): Reading {
  const scores = featuresOf(choice).map((features) =>
    features.reduce((score, key) => score + (weights[findHash(keys, key)] ?? 0), 0),
  );
  return choice.readings[Math.max(0, indexOfMost(scores))]!;
}

/** Maximises the likelihood of the right readings, by AdaGrad. */
export function trainSplitter(
  lessons: readonly (Choice & { right: number })[],
  seed: number,
): SplitWeights {
  const index = new FeatureIndex();
  const encoded = lessons.map((lesson) =>
    featuresOf(lesson).map((keys) => {
      const ids = Int32Array.from(keys);
      index.internAll(ids, 0, ids.length);
      return ids;
    }),
  );
  const weights = new Float32Array(index.size);
  const squares = new Float32Array(index.size).fill(0.1);
  const random = new Random(seed);
  // A small corpus needs more passes to give the weights as many steps.
  const epochs = Math.max(EPOCHS, Math.min(30, 2000 / lessons.length));
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const lesson of random.shuffled(range(lessons.length))) {
      const readings = encoded[lesson]!;
      const scores = readings.map((ids) => ids.reduce((score, id) => score + weights[id]!, 0));
      const most = Math.max(...scores);
      const total = scores.reduce((sum, score) => sum + Math.exp(score - most), 0);
      readings.forEach((ids, at) => {
        const gradient =
          Math.exp(scores[at]! - most) / total - Number(at === lessons[lesson]!.right);
        if (Math.abs(gradient) < 1e-3) return;
        for (const id of ids) {
          squares[id]! += gradient * gradient;
          weights[id]! -= (LEARNING_RATE * gradient) / Math.sqrt(squares[id]!);
        }
      });
    }
  }
  const kept = range(index.size)
    .filter((id) => Math.abs(weights[id]!) >= NEGLIGIBLE)
    .sort((a, b) => index.keys[a]! - index.keys[b]!);
  return {
    keys: Int32Array.from(kept, (id) => index.keys[id]!),
    weights: Float32Array.from(kept, (id) => weights[id]!),
  };
}
