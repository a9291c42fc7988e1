// Finds likely examples of the span labels that have too few.
import type { Sentence } from '../corpus/sentence';
import { prefixed } from '../document/iob';
import type { Encoder } from '../encoder/encoder';
import { decode, inputOf } from '../models/decode';
import type { Model } from '../models/model';

/** A label with fewer examples than this is not learned yet. */
export const FEWEST_EXAMPLES = 5;

/** The labels with too few examples, the scarcest first. */
export function scarceLabels(counts: ReadonlyMap<string, number>): string[] {
  return [...counts]
    .filter(([, count]) => count < FEWEST_EXAMPLES)
    .sort((a, b) => a[1] - b[1])
    .map(([label]) => label);
}

interface Prospect {
  sentence: number;
  token: number;
}

/**
 * The word that is likeliest to have the label, among those that the model has not learned from.
 * For a label without an example, that is the word most like its name.
 */
export function prospectFor(
  label: string,
  hasExample: boolean,
  model: Model,
  sentences: readonly Sentence[],
): Prospect | undefined {
  const { encoder } = model;
  const judge = hasExample ? byModel(model, label) : encoder && byName(encoder, label);
  let [best, most] = [undefined as Prospect | undefined, 0];
  sentences.forEach((sentence, index) => {
    const fresh = sentence.tokens.flatMap(({ text, tag, hidden }, token) =>
      tag === undefined && !hidden && /\p{L}/u.test(text) && !model.knows(text) ? token : [],
    );
    const scoreOf = fresh.length > 0 ? judge?.(sentence) : undefined;
    for (const token of fresh) {
      const score = scoreOf?.(token) ?? 0;
      if (score > most) [best, most] = [{ sentence: index, token }, score];
    }
  });
  return best;
}

type Judge = (sentence: Sentence) => (token: number) => number;

function byModel(model: Model, label: string): Judge {
  const { tags } = model.info;
  const own = ['B', 'I']
    .map((prefix) => tags.indexOf(prefixed(prefix, label)))
    .filter((tag) => tag >= 0);
  return (sentence) => {
    const pins = sentence.tokens.map(({ tag }) => tag);
    const { marginals } = decode(model, inputOf(model, sentence), { pins, marginals: true });
    return (token) => own.reduce((p, tag) => p + marginals![token * tags.length + tag]!, 0);
  };
}

/** Scores a word by the cosine between its vector and that of a label's name, such as `BodyPart`. */
function byName(encoder: Encoder, label: string): Judge {
  const size = encoder.vectorSize;
  const name = label
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
  // In a sentence, so that the name reads as a noun.
  const before = ['It', 'was', 'about'];
  const target = new Float32Array(size);
  encoder
    .vectorsOf([...before, ...name, 'and', 'more', '.'])
    .subarray(before.length * size, (before.length + name.length) * size)
    .forEach((value, at) => (target[at % size]! += value));
  return ({ tokens }) => {
    const vectors = encoder.vectorsOf(tokens.map(({ text }) => text));
    return (token) => {
      // The name itself is seldom an example.
      if (name.includes(tokens[token]!.text.toLowerCase().replace(/s$/, ''))) return 0;
      let [product, squares] = [0, 1];
      for (let at = 0, source = token * size; at < size; at++, source++) {
        product += target[at]! * vectors[source]!;
        squares += vectors[source]! * vectors[source]!;
      }
      return product / Math.sqrt(squares);
    };
  };
}
