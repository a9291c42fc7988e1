// A CRF that says where units start in a sequence: tokens among atoms, or sentences among tokens.
import { Random } from '../../base/random';
import type { SentenceInput } from '../../features/templates';
import { viterbi } from '../../lattice/inference';
import { chainOfRows } from '../../lattice/lattice';
import { LINEAR_CHAIN } from '../linear/chain-scorer';
import { CrfObjective } from '../linear/crf';
import { FeatureScorer } from '../linear/feature-scorer';
import { encode, fit, optimiserFor } from '../linear/fit';
import { storedWeights } from '../linear/stored';
import type { TrainingOptions } from '../options';
import type { Parameters } from '../parameters';
import type { TrainingTask } from '../training';

/** An item's place in its unit. The first two start one. */
const TAGS = ['only', 'first', 'middle', 'last'];
const [ONLY, FIRST, MIDDLE, LAST] = [0, 1, 2, 3];
/** Templates may name `column1` to `column9`. */
const COLUMNS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/** A leaning that no weights overcome. Infinity would stop training on a corpus that defies it. */
export const CERTAIN = 40;

export interface Question extends SentenceInput {
  /**
   * For each item, a score for a unit's starting there, to which the weights add. So only
   * departures from what is usual have to be learned, and a small corpus is enough.
   */
  leanings: Float32Array;
}

export interface BoundsExample extends Question {
  starts: readonly boolean[];
}

export type FindStarts = (question: Question) => boolean[];

function addLeaning(scores: Float32Array, row: number, leaning: number): void {
  const [against, other] = leaning > 0 ? [MIDDLE, LAST] : [ONLY, FIRST];
  scores[row + against]! -= Math.abs(leaning);
  scores[row + other]! -= Math.abs(leaning);
}

const tagsOf = (starts: readonly boolean[]): number[] =>
  starts.map((isStart, at) => {
    const ends = starts[at + 1] ?? true;
    return isStart ? (ends ? ONLY : FIRST) : ends ? LAST : MIDDLE;
  });

export function trainBounds(
  examples: readonly BoundsExample[],
  templates: readonly string[],
  options: TrainingOptions,
): Parameters {
  const task: TrainingTask = {
    tags: TAGS,
    training: examples.map(({ words, columns, starts }) => ({
      words,
      columns,
      tags: tagsOf(starts),
    })),
    heldOut: [],
    reuseHeldOut: false,
    options,
    wordLists: new Map(),
    dictionary: undefined,
    base: undefined,
    random: new Random(options.seed ?? 1),
    onProgress: () => undefined,
  };
  const corpus = encode(task, { spec: { templates, wordLists: task.wordLists, columns: COLUMNS } });
  const { arena, gold, rowBytes, stride, chainSize } = corpus;
  const prior = {
    rows: arena.allocate(gold.length * rowBytes),
    chain: arena.allocate(chainSize * 4),
  };
  const rows = arena.floats(prior.rows, gold.length * stride);
  let row = 0;
  for (const { leanings } of examples) {
    for (const leaning of leanings) {
      addLeaning(rows, row, leaning);
      rows.fill(-Infinity, row + TAGS.length, (row += stride));
    }
  }
  const objective = new CrfObjective(corpus, options.margin, prior);
  return fit(task, objective, optimiserFor(task, objective), LINEAR_CHAIN).final;
}

export function openBounds(parameters: Parameters): FindStarts {
  const tagCount = TAGS.length;
  const { spec, table, chain } = storedWeights({ tags: TAGS, columns: COLUMNS }, parameters);
  const features = new FeatureScorer(spec, table, tagCount);
  const transitions = chainOfRows(chain, tagCount);
  return (question) => {
    const emissions = features.score(question);
    const { leanings } = question;
    leanings.forEach((leaning, at) => addLeaning(emissions, at * tagCount, leaning));
    const path = viterbi({ length: leanings.length, tagCount, emissions, transitions });
    return Array.from(leanings, (leaning, at) =>
      !path || Math.abs(leaning) === CERTAIN ? leaning > 0 : path[at]! <= FIRST,
    );
  };
}
