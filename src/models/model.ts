import * as v from 'valibot';
import { MAX_TAGS } from '../base/limits';
import type { Encoder } from '../encoder/encoder';
import type { SentenceInput } from '../features/templates';
import type { Lattice, Scores } from '../lattice/lattice';
import type { Cutter, TokenRun } from '../text/segmentation';
import type { Heads } from './heads/stored';
import { ALGORITHMS, OPTION_SCHEMAS } from './options';
import type { Parameters } from './parameters';
import { type Report, ReportSchema } from './report';
import type { RoleLabeller } from './roles/labeller';
import type { Parser } from './syntax/parser';

export type { Algorithm } from './options';
export type { SentenceInput };

export const InfoSchema = v.object({
  algorithm: v.picklist(ALGORITHMS),
  tags: v.pipe(v.array(v.string()), v.minLength(1), v.maxLength(MAX_TAGS)),
  /** `iob2` when the tags mark spans, such as entities or chunks. */
  scheme: v.picklist(['iob2', 'none']),
  /** With `line`, each "word" is a line and the sequence is a document. */
  unit: v.picklist(['token', 'line']),
  /** Columns of a corpus file (from 1) that the model reads beside the word. */
  columns: v.array(v.number()),
  /** Scores are divided by this before marginals are taken. */
  temperature: v.pipe(v.number(), v.minValue(1e-6), v.maxValue(1e6)),
  /** The encoder whose vectors the model reads. */
  encoder: v.optional(
    v.object({
      name: v.string(),
      checksum: v.string(),
      revision: v.optional(v.string()),
      folder: v.optional(v.string()),
      relativeFolder: v.optional(v.string()),
    }),
  ),
  /** What other mentions of a name add to a type's score when all agree: see `withinDocument`. */
  agreement: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(100))),
  /** Types of span that many corpora leave unlabelled. One with none of a type does not judge it. */
  extraTypes: v.optional(v.array(v.string())),
  /** The tags were made up by the learner, and mean nothing outside this model. */
  induced: v.optional(v.boolean()),
  /** What the model has learned to cut raw text into. The rules do the rest. */
  cuts: v.optional(v.array(v.picklist(['tokens', 'multiword tokens', 'sentences']))),
  /** `trees` if the model has a parser, and `roles` if it has a role labeller too. */
  parses: v.optional(v.picklist(['trees', 'roles'])),
  /** The layer of the corpus that the tags came from, such as `upos` or `xpos`. */
  layer: v.optional(v.string()),
  description: v.optional(v.string()),
  licence: v.optional(v.string()),
  options: v.object(OPTION_SCHEMAS),
  sources: v.array(v.object({ name: v.string(), sentences: v.number(), tokens: v.number() })),
  report: ReportSchema,
});
export type ModelInfo = v.InferOutput<typeof InfoSchema>;

/** One reason for or against each tag of a token. */
export interface Evidence {
  label: string;
  scores: Scores;
}

/** Whole sentences of a text, with the lattices of all of them end to end. */
interface ScoredRun {
  words: string[];
  lattice: Lattice;
}

export interface Fraction {
  count: number;
  total: number;
}

/** The counts that a model's probabilities are ratios of. BOUNDARY is the start, or the end. */
export interface Counts {
  transition(previous: number, tag: number): Fraction;
  emission(tag: number, word: string): Fraction;
  hasSeen(word: string): boolean;
}

/** What a family provides. Models score and the lattice decodes: see `decode`. */
export interface Scorer {
  /** `joint`: a path scores log p(words, tags). `local`: log p(tags | words). `global`: unnormalised. */
  readonly normalisation: 'joint' | 'local' | 'global';
  /** Does a slice of the work that the first `lattice` would do; true once none is left. */
  prepare?(): boolean;
  lattice(input: SentenceInput): Lattice;
  /** What pins add to the emissions of the words near them. `pins` has a tag's index or NO_TAG for each word. */
  readonly pulls?: (input: SentenceInput, pins: readonly number[]) => Float32Array;
  /**
   * Scores sentences straight from their text, on a chain. Their ends are token indexes in the text,
   * like `run.first`. The scores are valid until the model scores more.
   */
  readonly readText?: (run: TokenRun, sentenceEnds: Int32Array) => ScoredRun;
  /** The counts behind an HMM's probabilities, if nothing is smoothed or tempered. */
  readonly counts?: Counts;
  /**
   * The terms that add up to a token's emission scores; or, for a `local` model, to its scores
   * before the softmax, given the earlier tags of `path`.
   */
  evidence(input: SentenceInput, position: number, path: ArrayLike<number>): Evidence[];
}

export interface Model extends Scorer {
  readonly info: ModelInfo;
  readonly parameters: Parameters;
  readonly encoder?: Encoder;
  /** Cuts raw text as the model's corpus does. Without one, the rules do. */
  readonly cutter?: Cutter;
  /** What finds nested spans and relations, beside the chain. */
  readonly heads?: Heads;
  /** Opens what gives trees and lemmas to the chain's parts of speech. */
  readonly parser?: () => Parser;
  /** Opens what gives semantic roles to the parser's trees. */
  readonly roleLabeller?: () => RoleLabeller;
  /** Whether the word was in the training data. */
  knows(word: string): boolean;
}

/** A copy of the model with more in its report. */
export function withReport(model: Model, more: Partial<Report>): Model {
  return { ...model, info: { ...model.info, report: { ...model.info.report, ...more } } };
}

/** Whether the model has not learned from the word, and no encoder of its own has it as one piece. */
export function isNewTo(model: Model, word: string): boolean {
  if (model.info.unit !== 'token' || model.knows(word)) return false;
  return !model.encoder || model.encoder.cutter.piecesOf(word).length > 1;
}
