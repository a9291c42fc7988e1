import type { Lattice } from '../lattice/lattice';

export type Algorithm = 'crf' | 'hmm' | 'memm' | 'perceptron' | 'em' | 'bayesian' | 'contrastive';

export interface ModelInfo {
  algorithm: Algorithm;
  tags: readonly string[];
  /** `iob2` when the tags mark spans, such as entities or chunks. */
  scheme: 'iob2' | 'none';
  /** With `line`, each "word" is a line and the sequence is a document. */
  unit: 'token' | 'line';
  /** Columns of a corpus file (from 1) that the model reads beside the word. */
  columns: readonly number[];
  /** Scores are divided by this before marginals are taken. */
  temperature: number;
}

export interface SentenceInput {
  words: readonly string[];
  /** One array of values, a value a word, for each of the model's `columns`. */
  columns?: readonly (readonly string[])[];
}

/** Models score and the lattice decodes: see `decode`. */
export interface Model {
  readonly info: ModelInfo;
  lattice(input: SentenceInput): Lattice;
  /** Whether the word was in the training data. */
  knows(word: string): boolean;
}
