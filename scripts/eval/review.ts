import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import type { Sentence } from '../../src/corpus/sentence';
import { evaluateModel } from '../../src/learning/evaluate';
import { reviewQueue, type ReviewItem } from '../../src/learning/review';
import { countTokens } from '../../src/learning/split';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { headlineOf } from '../../src/models/report';
import { readData } from '../data';
import { percent, startTable } from './markdown';
import { plotReview, type Curve, type Panel } from './review-plot';

const PLOT = join(__dirname, '../../docs/images/review-queue.svg');
const SEEDS = [1, 2, 3, 4, 5];
/** Steps are the percentages of the corpus's tokens at which the model is retrained and scored. */
const RANDOM_STEPS = [2, 5, 10, 25, 50];

const CORPORA = [
  {
    title: 'Wolof: UPOS accuracy',
    path: (split: string) => `wolof/${split}.conllu`,
    sentenceSteps: [2, 5, 8, 12, 16, 20, 25, 30, 35, 40, 45, 50],
    doubtSteps: [2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30],
  },
  {
    title: 'UNER: entity F1',
    path: (split: string) => `uner/${split}.iob2`,
    sentenceSteps: [2, 5, 8, 12, 16, 20, 25, 30, 50],
    doubtSteps: [2, 2.25, 2.5, 3, 3.5, 4, 5],
  },
];

/** What to check next. An item without doubts is checked in full. */
type Order = (
  pool: readonly Sentence[],
  model: Model | undefined,
) => Pick<ReviewItem, 'sentence' | 'doubts'>[];

/** Every token that gets its gold tag counts as checked, whether the model had it right or not. */
function simulate(
  gold: readonly Sentence[],
  test: readonly Sentence[],
  steps: readonly number[],
  order: Order,
): Curve {
  const pool: Sentence[] = gold.map(({ tokens }) => ({
    tokens: tokens.map(({ text }) => ({ text })),
  }));
  const total = countTokens(gold);
  let model: Model | undefined;
  let checked = 0;
  return steps.map((step) => {
    for (const { sentence, doubts } of order(pool, model)) {
      if (checked >= (step / 100) * total) break;
      const { tokens } = pool[sentence]!;
      for (const position of doubts.length > 0 ? doubts.map(({ token }) => token) : tokens.keys()) {
        if (tokens[position]!.tag === undefined) checked++;
        tokens[position]!.tag = gold[sentence]!.tokens[position]!.tag;
      }
    }
    model = trainModel(pool, { heldOut: 0 });
    return { tokens: checked, score: headlineOf(evaluateModel(model, test)).score };
  });
}

function meanOf(curves: readonly Curve[]): Curve {
  const mean = (step: number, key: 'tokens' | 'score'): number =>
    sum(curves.map((curve) => curve[step]![key])) / curves.length;
  return curves[0]!.map((_, step) => ({
    tokens: mean(step, 'tokens'),
    score: mean(step, 'score'),
  }));
}

async function trial({
  title,
  path,
  sentenceSteps,
  doubtSteps,
}: (typeof CORPORA)[number]): Promise<Panel> {
  const [gold, test] = [await readData(path('train')), await readData(path('test'))];
  const inFull = (sentence: number) => ({ sentence, doubts: [] });
  const queue: Order = (pool, model) => reviewQueue(pool, { model, limit: pool.length / 4 });
  const random = SEEDS.map((seed) => {
    const shuffled = new Random(seed).shuffled([...gold.keys()]).map(inFull);
    return simulate(gold, test, RANDOM_STEPS, () => shuffled);
  });
  const doubts = simulate(gold, test, doubtSteps, queue);
  const sentences = simulate(gold, test, sentenceSteps, (pool, model) =>
    queue(pool, model).map(({ sentence }) => inFull(sentence)),
  );
  return { title, random: meanOf(random), sentences, doubts };
}

/** A lucky point does not count: the curve has to stay at the goal from there on. */
function savingOf(curve: Curve, goal: Curve[number]): string {
  const reached = curve.find((_, step) =>
    curve.slice(step).every(({ score }) => score >= goal.score),
  );
  if (!reached) return 'not reached';
  return `${reached.tokens} (${Math.round(100 * (1 - reached.tokens / goal.tokens))} % fewer)`;
}

export async function review(): Promise<void> {
  const head = [
    'Corpus',
    'Random at half',
    'Tokens',
    'Queue, doubts only',
    'Queue, whole sentences',
  ];
  const row = startTable('Review queue', head);
  const panels: Panel[] = [];
  for (const corpus of CORPORA) {
    const panel = await trial(corpus);
    const goal = panel.random.at(-1)!;
    const savings = [panel.doubts, panel.sentences].map((curve) => savingOf(curve, goal));
    row(panel.title, percent(goal.score), goal.tokens.toFixed(0), ...savings);
    panels.push(panel);
  }
  writeFileSync(PLOT, plotReview(panels));
}
