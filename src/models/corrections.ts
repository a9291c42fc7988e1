// A model that was trained onward remembers the corrections that its weights did not take in. Each
// lifts its tag wherever its word recurs, by more the more alike the context is, so the rest of the
// base model is left alone. Stored models depend on these keys and scores.
import { groupedBy } from '../base/grouped-by';
import { range, sum } from '../base/numbers';
import type { Encoder } from '../encoder/encoder';
import { combineHashes, hashText } from '../features/hash';
import { normalise } from '../features/spelling';
import { withAddedScores } from './added-scores';
import type { ModelInfo, Scorer, SentenceInput } from './model';
import { arrayOf, expectIntact, type Parameters } from './parameters';

export const CORRECTION_LABEL = 'corrected elsewhere';
/** The cosines of two vectors between which a correction fades out. */
const [UNLIKE, ALIKE] = [0.3, 0.9];
/**
 * Without vectors, the weight of each word of a context, by its offset. At 0 the word counts with
 * its case.
 */
const CONTEXT = [
  { offset: -2, weight: 0.1 },
  { offset: -1, weight: 0.25 },
  { offset: 0, weight: 0.35 },
  { offset: 1, weight: 0.25 },
  { offset: 2, weight: 0.1 },
];

/** A word in its sentence. */
export interface Occurrence {
  /** Hashes: of the word in lower case, and of the whole sentence with the word's position. */
  word: number;
  place: number;
  context: number[];
  /** The word's vector; empty without an encoder. */
  vector: Int8Array;
}

export interface Correction extends Occurrence {
  tag: number;
  /** What the tag's score gains between the same two words, and between others. */
  lift: number;
  farLift: number;
}

/** A row: the word, the place, the tag, then the context. */
const ROW = 3 + CONTEXT.length;

export function occurrencesIn(input: SentenceInput, encoder: Encoder | undefined): Occurrence[] {
  const { words, columns = [] } = input;
  const [vectors, size] = [encoder?.vectorsOf(words) ?? new Int8Array(), encoder?.vectorSize ?? 0];
  const forms = words.map(normalise);
  const keys = forms.map((form, at) =>
    hashText([form.toLowerCase(), ...columns.map((column) => column[at])].join('\t')),
  );
  const sentence = hashText(JSON.stringify([forms, columns]));
  return keys.map((word, at) => ({
    word,
    place: combineHashes(sentence, at),
    context: CONTEXT.map(({ offset }) =>
      offset ? (keys[at + offset] ?? 0) : hashText(forms[at]!),
    ),
    vector: vectors.subarray(at * size, (at + 1) * size),
  }));
}

function cosine(a: Int8Array, b: Int8Array): number {
  let [product, first, second] = [0, 1, 1];
  for (let at = 0; at < a.length; at++) {
    product += a[at]! * b[at]!;
    first += a[at]! * a[at]!;
    second += b[at]! * b[at]!;
  }
  return product / Math.sqrt(first * second);
}

/** 0 or less where a correction does not reach, and 1 or more where all of it does. */
function likenessOf(correction: Correction, { place, context, vector }: Occurrence): number {
  if (place === correction.place) return Infinity;
  if (vector.length > 0) return (cosine(vector, correction.vector) - UNLIKE) / (ALIKE - UNLIKE);
  return sum(
    CONTEXT.map(({ weight }, at) => (context[at] === correction.context[at] ? weight : 0)),
  );
}

const isBetweenSameWords = (a: Occurrence, b: Occurrence): boolean =>
  CONTEXT.every(({ offset }, at) => Math.abs(offset) !== 1 || a.context[at] === b.context[at]);

/** Gives a function from a sentence to its lifts. The most alike correction of each word decides. */
export function lifterOf(corrections: readonly Correction[], tagCount: number) {
  const byWord = groupedBy(corrections, ({ word }) => word);
  return (occurrences: readonly Occurrence[]): Float32Array => {
    const lifts = new Float32Array(occurrences.length * tagCount);
    occurrences.forEach((occurrence, at) => {
      let [nearest, most] = [undefined as Correction | undefined, 0];
      for (const correction of byWord.get(occurrence.word) ?? []) {
        const likeness = likenessOf(correction, occurrence);
        if (likeness > most) [nearest, most] = [correction, likeness];
      }
      if (!nearest) return;
      const lift = isBetweenSameWords(nearest, occurrence) ? nearest.lift : nearest.farLift;
      lifts[at * tagCount + nearest.tag] = Math.min(1, most) * lift;
    });
    return lifts;
  };
}

export function storeCorrections(parameters: Parameters, all: readonly Correction[]): Parameters {
  if (all.length === 0) return parameters;
  const size = all[0]!.vector.length;
  const vectors = new Uint8Array(all.length * size);
  all.forEach(({ vector }, at) => vectors.set(vector, at * size));
  const rows = all.flatMap(({ word, place, tag, context }) => [word, place, tag, ...context]);
  const arrays = {
    corrections: Int32Array.from(rows),
    'corrections.lifts': Float32Array.from(all, ({ lift }) => lift),
    'corrections.farLifts': Float32Array.from(all, ({ farLift }) => farLift),
    'corrections.vectors': vectors,
  };
  return { ...parameters, arrays: { ...parameters.arrays, ...arrays } };
}

export function storedCorrections(parameters: Parameters, encoder?: Encoder): Correction[] {
  if (!parameters.arrays.corrections) return [];
  const lifts = arrayOf(parameters, 'corrections.lifts', 'f32');
  const farLifts = arrayOf(parameters, 'corrections.farLifts', 'f32', lifts.length);
  const rows = arrayOf(parameters, 'corrections', 'i32', lifts.length * ROW);
  const size = encoder ? encoder.vectorSize : 0;
  const vectors = new Int8Array(
    arrayOf(parameters, 'corrections.vectors', 'u8', lifts.length * size),
  );
  return range(lifts.length).map((at) => {
    const [word = 0, place = 0, tag = 0, ...context] = rows.subarray(at * ROW, (at + 1) * ROW);
    const vector = vectors.subarray(at * size, (at + 1) * size);
    return { word, place, tag, context, vector, lift: lifts[at]!, farLift: farLifts[at]! };
  });
}

/** Holds a scorer to the corrections that are stored with it, if there are any. */
export function withCorrections(
  scorer: Scorer,
  { tags }: ModelInfo,
  parameters: Parameters,
  encoder?: Encoder,
): Scorer {
  const corrections = storedCorrections(parameters, encoder);
  if (corrections.length === 0) return scorer;
  const areSound = corrections.every(
    ({ tag, lift, farLift }) => tag in tags && Number.isFinite(lift + farLift),
  );
  expectIntact(areSound, 'corrections');
  const addedScoresOf = lifterOf(corrections, tags.length);
  return withAddedScores(scorer, CORRECTION_LABEL, (input) =>
    addedScoresOf(occurrencesIn(input, encoder)),
  );
}
