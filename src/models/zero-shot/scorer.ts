// The scores that the names of a model's labels give to its tags: the setting `zeroShot`, and the arrays `zeroShot.*`.
import * as v from 'valibot';
import { OUTSIDE } from '../../document/iob';
import type { Encoder } from '../../encoder/encoder';
import { withAddedScores } from '../added-scores';
import type { ModelInfo, Scorer, SentenceInput } from '../model';
import { scoresIn } from '../network/choice';
import { NO_DROPOUT, spellingFeatures } from '../network/reader';
import { arrayOf, expectIntact, type Parameters, type Part, settingsOf } from '../parameters';
import { MEANING_WIDTH, ZeroShotNetwork, ZeroShotSchema } from './network';

export const NAMES_LABEL = 'names of labels';

const SettingsSchema = v.object({
  zeroShot: v.object({
    ...ZeroShotSchema.entries,
    /** The labels that have a row of `zeroShot.types`, the narrowest first. */
    labels: v.array(v.string()),
    /** A bias that is added to each type's log-odds. */
    bias: v.number(),
    /** The weight of these scores beside the model's others. */
    weight: v.number(),
    /** No word's log-probability counts as lower than minus this. */
    floor: v.number(),
  }),
});
export type ZeroShotSettings = v.InferOutput<typeof SettingsSchema>['zeroShot'];

/** The labels that a model scores by their names. */
export const namedLabelsOf = (parameters: Parameters): string[] =>
  parameters.settings.zeroShot ? settingsOf(parameters, SettingsSchema).zeroShot.labels : [];

const logSigmoid = (x: number) => Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));
const ROW = MEANING_WIDTH + 1;

/** Models with the same weights share one network, and what it has read for as long as the encoder keeps the vectors. */
const readers = new WeakMap<
  object,
  (words: readonly string[], vectors: Int8Array) => Float32Array
>();

function readerOf(parameters: Parameters, settings: ZeroShotSettings) {
  const network = new ZeroShotNetwork(settings, {
    words: arrayOf(parameters, 'zeroShot.words', 'i32'),
  });
  network.weights.restore('zeroShot', parameters);
  const read = new WeakMap<Int8Array, Float32Array>();
  // For each word its vector, and then the log-odds that it continues a mention.
  return (words: readonly string[], vectors: Int8Array) => {
    let rows = read.get(vectors);
    if (rows) return rows;
    read.set(vectors, (rows = new Float32Array(words.length * ROW)));
    const tape = network.tape.start();
    const { meanings, edges } = network.read(
      [{ features: words.map(spellingFeatures), vectors }],
      NO_DROPOUT,
    );
    for (let word = 0; word < words.length; word++) {
      const [begins, continues] = scoresIn(tape, edges, word, 2);
      rows.set(scoresIn(tape, meanings, word, MEANING_WIDTH), word * ROW);
      rows[word * ROW + MEANING_WIDTH] = continues! - begins!;
    }
    return rows;
  };
}

/**
 * A word takes the narrowest type that fits it, so a senator is a politician before a person:
 *
 *   p(type) = p(it fits) × Π over narrower types of p(that does not fit)
 *
 * A label whose name says nothing scores as O does.
 */
export function zeroShotScores(part: Part, tags: readonly string[], encoder: Encoder) {
  const parameters = { kind: '', ...part };
  const settings = settingsOf(parameters, SettingsSchema).zeroShot;
  const { labels, bias, weight, floor } = settings;
  expectIntact(settings.shape.inputs === encoder.vectorSize, 'names of labels');
  const types = arrayOf(parameters, 'zeroShot.types', 'f32', labels.length * MEANING_WIDTH);
  const columns = labels.map((label) =>
    ['B', 'I'].map((prefix) => tags.indexOf(`${prefix}-${label}`)),
  );
  const key = arrayOf(parameters, 'zeroShot.weights', 'u8');
  return ({ words }: SentenceInput): Float32Array => {
    if (!readers.has(key)) readers.set(key, readerOf(parameters, settings));
    const rows = readers.get(key)!(words, encoder.vectorsOf(words));
    const scores = new Float32Array(words.length * tags.length).fill(NaN);
    for (let word = 0; word < words.length; word++) {
      const own = scores.subarray(word * tags.length, (word + 1) * tags.length);
      const continues = rows[word * ROW + MEANING_WIDTH]!;
      const edges = [logSigmoid(-continues), logSigmoid(continues)];
      let rest = 0;
      columns.forEach((pair, type) => {
        let odds = bias;
        for (let at = 0; at < MEANING_WIDTH; at++)
          odds += rows[word * ROW + at]! * types[type * MEANING_WIDTH + at]!;
        pair.forEach((tag, edge) => {
          if (tag >= 0) own[tag] = Math.max(-floor, rest + logSigmoid(odds)) + edges[edge]!;
        });
        rest += logSigmoid(-odds);
      });
      tags.forEach((tag, at) => {
        const unnamed =
          Math.max(-floor, rest) + (tag === OUTSIDE ? 0 : edges[Number(tag.startsWith('I'))]!);
        own[at] = weight * (Number.isNaN(own[at]) ? unnamed : own[at]!);
      });
    }
    return scores;
  };
}

export function withZeroShot(
  scorer: Scorer,
  { tags }: ModelInfo,
  parameters: Parameters,
  encoder?: Encoder,
): Scorer {
  if (!parameters.arrays['zeroShot.types']) return scorer;
  expectIntact(!!encoder, 'header');
  return withAddedScores(scorer, NAMES_LABEL, zeroShotScores(parameters, tags, encoder));
}
