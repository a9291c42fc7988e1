// The bottom of a network: words' features and vectors become a state for each word in its sentence.
import * as v from 'valibot';
import { range } from '../../base/numbers';
import { findHash, hashText } from '../../features/hash';
import { BiLstm } from './lstm';
import type { Tape } from './tape';
import type { Dense, Matrix, Weight, Weights } from './weights';

const size = (most: number) => v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));

export const ShapeSchema = v.object({
  /** The size of the encoder's vectors, or 0. */
  inputs: size(2 ** 14),
  embedding: size(512),
  width: v.pipe(size(1024), v.multipleOf(16)),
  layers: size(8),
});
export type Shape = v.InferOutput<typeof ShapeSchema>;

export interface Dropout {
  features: number;
  vectors: number;
  states: number;
}

export const NO_DROPOUT: Dropout = { features: 0, vectors: 0, states: 0 };

/** A sentence as a network reads it. */
export interface Reading {
  /** For each word, the hashes of its features. */
  features: readonly (readonly number[])[];
  vectors?: Int8Array;
}

/** The encoder's bytes have a standard deviation of about 32. */
const VECTOR_UNIT = 1 / 32;

/** The lower-cased word, its affixes and its shape. */
export function spellingFeatures(word: string): number[] {
  const lower = word.toLowerCase();
  const shape = word
    .replace(/\p{Lu}/gu, 'X')
    .replace(/[\p{Ll}\p{Lo}\p{M}]/gu, 'x')
    .replace(/\p{N}/gu, '0')
    .replace(/(.)\1+/gu, '$1');
  const shorter = (counts: number[]) => counts.filter((count) => count < lower.length);
  return [
    `word ${lower}`,
    `shape ${shape}`,
    ...shorter([1, 2, 3, 4]).map((count) => `suffix ${lower.slice(-count)}`),
    ...shorter([1, 4]).map((count) => `prefix ${lower.slice(0, count)}`),
  ].map((feature) => hashText(feature));
}

/** The features that occur at least `least` times, sorted. */
export function commonFeatures(rows: Iterable<readonly number[]>, least: number): Int32Array {
  const counts = new Map<number, number>();
  for (const row of rows) for (const hash of row) counts.set(hash, (counts.get(hash) ?? 0) + 1);
  return Int32Array.from([...counts.keys()].filter((hash) => counts.get(hash)! >= least)).sort();
}

/** An embedding for each known feature. A row's embeddings are summed. */
export class Embeddings {
  private readonly table: Weight;

  constructor(
    weights: Weights,
    readonly known: Int32Array,
    width: number,
  ) {
    this.table = weights.matrix(known.length, width, 0.1);
  }

  run(tape: Tape, rows: readonly (readonly number[])[], dropout: number): Matrix {
    const isKept = (row: number) => row >= 0 && (tape.random?.fraction() ?? 1) >= dropout;
    const picks = rows.map((row) => row.map((hash) => findHash(this.known, hash)).filter(isKept));
    return tape.gather(this.table, picks);
  }
}

export class SentenceReader {
  private readonly embeddings: Embeddings;
  private readonly ofFeatures: Dense;
  private readonly ofVectors: Dense | undefined;
  private readonly layers: BiLstm[];

  constructor(weights: Weights, { inputs, embedding, width, layers }: Shape, known: Int32Array) {
    this.embeddings = new Embeddings(weights, known, embedding);
    this.ofFeatures = weights.dense(embedding, width);
    this.ofVectors = inputs > 0 ? weights.dense(inputs, width, 0.5 / Math.sqrt(inputs)) : undefined;
    this.layers = range(layers).map(() => new BiLstm(weights, width));
  }

  /** A row for each word of each sentence. */
  run(tape: Tape, sentences: readonly Reading[], dropout: Dropout): Matrix {
    const rows = sentences.flatMap(({ features }) => features);
    const embedded = tape.dropout(
      this.embeddings.run(tape, rows, dropout.features),
      dropout.states,
    );
    const input = tape.dense(embedded, this.ofFeatures);
    if (this.ofVectors) {
      const parts = sentences.map(({ vectors }) => vectors!);
      const vectors = tape.bytes(parts, this.ofVectors.weight.rows, VECTOR_UNIT);
      tape.dense(tape.dropout(vectors, dropout.vectors), this.ofVectors, input);
    }
    const lengths = sentences.map(({ features }) => features.length);
    const top = this.layers.reduce((x, each) => each.run(tape, x, lengths, dropout.states), input);
    return tape.dropout(top, dropout.states);
  }
}
