// The parser's network: a state for each word, and from those the scores of arcs, of their
// relations, and of a word's lemma, features and language-specific tag.
//
//   score(word, head) = dependent(word) · head(head) + what each of the two expects of their distance
import * as v from 'valibot';
import { MAX_TAGS } from '../../base/limits';
import { range } from '../../base/numbers';
import { hashText } from '../../features/hash';
import { NEGLIGIBLE } from '../network/choice';
import { type Dropout, type Reading, SentenceReader } from '../network/reader';
import { ShapeSchema, spellingFeatures } from '../network/reader';
import { Tape } from '../network/tape';
import { type Dense, type Matrix, type Weight, Weights } from '../network/weights';
import { ScriptSchema } from './lemmas';

/** Each value with a part of speech that it occurs with. */
const ValuesSchema = v.array(v.tuple([v.string(), v.string()]));

export const SyntaxSchema = v.object({
  shape: ShapeSchema,
  /** Each relation, with whether it is a root's. */
  deprels: v.pipe(v.array(v.tuple([v.string(), v.boolean()])), v.maxLength(MAX_TAGS)),
  scripts: v.array(ScriptSchema),
  xpos: ValuesSchema,
  feats: ValuesSchema,
  /** Arcs' scores are divided by this. */
  temperature: v.pipe(v.number(), v.minValue(0.01), v.maxValue(100)),
});
export type SyntaxSettings = v.InferOutput<typeof SyntaxSchema>;

export type WordColumn = 'scripts' | 'xpos' | 'feats';

const [ARC_WIDTH, DEPREL_WIDTH, WORD_WIDTH] = [128, 96, 64];
/** Distances are told apart up to the first, and then more and more coarsely. */
const [EXACT_DISTANCE, FARTHEST_BUCKET] = [4, 11];
const DISTANCES = 2 * FARTHEST_BUCKET + 1;

export function distanceBucketOf(from: number, to: number): number {
  const far = Math.abs(to - from);
  const coarse = EXACT_DISTANCE + Math.ceil(2 * Math.log2(far / EXACT_DISTANCE));
  const bucket = Math.min(FARTHEST_BUCKET, far <= EXACT_DISTANCE ? far : coarse);
  return FARTHEST_BUCKET + Math.sign(to - from) * bucket;
}

export const wordFeatures = (word: string, upos: string): number[] => [
  ...spellingFeatures(word),
  hashText(`tag ${upos}`),
];

/** The network's outputs for the words of some sentences. */
export interface Scored {
  states: Matrix;
  dependents: Matrix;
  heads: Matrix;
  /** What a word expects of the distance to its head, and then of that to a dependent. */
  distances: Matrix;
  /** The words' states for choosing among the rows of `tables`. */
  words: Matrix;
}

export class SyntaxNetwork {
  readonly weights = new Weights();
  readonly tape = new Tape(this.weights);
  /** A row for each value of a column. */
  readonly tables: Record<WordColumn, Weight>;
  private readonly reader: SentenceReader;
  private readonly layers: Record<
    'dependent' | 'bilinear' | 'head' | 'distances' | 'word' | 'own' | 'governor' | 'deprel',
    Dense
  >;
  private readonly deprelDistances: Weight;

  constructor(settings: Omit<SyntaxSettings, 'temperature'>, features: Int32Array) {
    const [{ weights }, { width }] = [this, settings.shape];
    this.reader = new SentenceReader(weights, settings.shape, features);
    this.layers = {
      dependent: weights.dense(width, ARC_WIDTH),
      bilinear: weights.dense(ARC_WIDTH, ARC_WIDTH, 0.01),
      head: weights.dense(width, ARC_WIDTH),
      distances: weights.dense(width, 2 * DISTANCES, 0),
      word: weights.dense(width, WORD_WIDTH),
      own: weights.dense(width, DEPREL_WIDTH),
      governor: weights.dense(width, DEPREL_WIDTH),
      deprel: weights.dense(DEPREL_WIDTH, settings.deprels.length),
    };
    this.deprelDistances = weights.matrix(DISTANCES, DEPREL_WIDTH, 0);
    const tableOf = (column: WordColumn) => weights.matrix(settings[column].length, WORD_WIDTH, 0);
    this.tables = { scripts: tableOf('scripts'), xpos: tableOf('xpos'), feats: tableOf('feats') };
  }

  run(sentences: readonly Reading[], dropout: Dropout): Scored {
    const { tape, layers } = this;
    const states = this.reader.run(tape, sentences, dropout);
    const hidden = (layer: Dense) =>
      tape.dropout(tape.rectify(tape.dense(states, layer)), dropout.states / 2);
    return {
      states,
      dependents: tape.dense(hidden(layers.dependent), layers.bilinear),
      heads: hidden(layers.head),
      distances: tape.dense(states, layers.distances),
      words: hidden(layers.word),
    };
  }

  /**
   * The arc scores of the sentence whose words begin at the row `first`, as `lattice/trees.ts`
   * takes them.
   */
  arcScores({ dependents, heads, distances }: Scored, first: number, length: number): Float64Array {
    const [{ tape }, scores] = [this, new Float64Array(length * length)];
    const [{ f32 }, base] = [tape.arena, distances.values >> 2];
    eachArc(distances, first, length, (at, word, head, [ofWord, ofHead]) => {
      const product = word === head ? 0 : tape.dot(dependents, word, heads, head);
      scores[at] = product + f32[base + ofWord]! + f32[base + ofHead]!;
    });
    return scores;
  }

  /** Passes the gradient of a sentence's arc scores back through the network. */
  arcScoresBack(scored: Scored, first: number, length: number, slopes: Float64Array): void {
    const [{ tape }, { dependents, heads, distances }] = [this, scored];
    const [{ f32 }, base] = [tape.arena, distances.gradient >> 2];
    eachArc(distances, first, length, (at, word, head, cells) => {
      const slope = slopes[at]!;
      if (Math.abs(slope) < NEGLIGIBLE) return;
      if (word !== head) tape.dotBack(dependents, word, heads, head, slope);
      for (const cell of cells) f32[base + cell]! += slope;
    });
  }

  /** A row of the relations' scores for each arc, which is given as two rows of `states`. */
  deprelScores({ states }: Scored, arcs: readonly (readonly [word: number, head: number])[]) {
    const { tape, layers } = this;
    const [words, heads] = range(2).map((end) => arcs.map((arc) => arc[end]!));
    const buckets = arcs.map(([word, head]) => distanceBucketOf(word, head));
    const sum = tape.gather(this.deprelDistances, buckets);
    tape.dense(tape.gather(states, words!), layers.own, sum);
    tape.dense(tape.gather(states, heads!), layers.governor, sum);
    return tape.dense(tape.rectify(sum), layers.deprel);
  }
}

/**
 * Visits each arc of a sentence. `word` and `head` are rows, and `cells` are the arc's two places
 * in `distances`.
 */
function eachArc(
  { columns }: Matrix,
  first: number,
  length: number,
  visit: (at: number, word: number, head: number, cells: [number, number]) => void,
): void {
  const buckets = range(2 * length).map((gap) => distanceBucketOf(length, gap));
  for (let word = first, at = 0; word < first + length; word++) {
    for (let head = first; head < first + length; head++, at++) {
      const bucket = buckets[length + head - word]!;
      visit(at, word, head, [word * columns + bucket, head * columns + DISTANCES + bucket]);
    }
  }
}
