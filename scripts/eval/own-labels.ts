// The figures of docs/accuracy.md.
import { spreadOver, sum } from '../../src/base/numbers';
import type { Sentence } from '../../src/corpus/sentence';
import { loadBundledEncoder, openEncoder } from '../../src/files/encoders';
import { loadTypeSource } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { MULTILINGUAL_ENCODER } from '../../src/models/bundled';
import { openTypeModel } from '../../src/models/type-model';
import { isOpaque } from '../../src/models/zero-shot/types';
import { readData } from '../data';
import { retyped } from '../models/corpora';
import { Annotator, CHECKED_AT, type Point } from './annotator';
import { percent, startTable, timed } from './markdown';

const SETS = ['politics', 'science', 'ai', 'bc5cdr', 'stackoverflow'];
const SIZES = [10, 30, Infinity];
const SEEDS = [1, 2, 3, 4, 5];
/** The runs share this many sentences of a pool, spread over it, which fit the encoder's cache. */
const POOL_SENTENCES = { bc5cdr: 1100, stackoverflow: 2400 };

const mean = (values: readonly number[]): number => sum(values) / values.length;
const short = (share: number): string => (100 * share).toFixed(1);

/** Each type is given as the corpus spells it, with no description. */
export async function names(): Promise<void> {
  const source = await loadTypeSource();
  const row = startTable('Entity F1 from names alone', [
    'Set',
    'F1',
    'Precision',
    'Recall',
    'Calibration error',
  ]);
  for (const set of SETS) {
    const first = (await readData(`few-shot/${set}/test.iob2`)).slice(0, 400);
    const test = retyped(first, (type) => (type === 'misc' ? undefined : type));
    const labels = new Set(test.flatMap(({ tokens }) => tokens.map(({ tag }) => tag!.slice(2))));
    const types = [...labels].filter(Boolean).map((label) => ({ label }));
    const model = openTypeModel(
      source,
      types.filter((type) => !isOpaque(type, source)),
    );
    const { entities, calibration } = evaluateModel(model, test);
    row(
      set,
      ...[entities!.f1, entities!.precision, entities!.recall, calibration.error].map(short),
    );
  }
}

/** Seconds are those of all of `train`, with the encoder's first reading of it. */
export async function fewShot(): Promise<void> {
  const encoder = await loadBundledEncoder();
  encoder.makeRoomFor(Infinity);
  const head = ['Set', 'Model', '10 sentences', '30 sentences', 'All', 'Seconds'];
  const row = startTable('Entity F1 from few sentences', head);
  const types = await loadTypeSource();
  const contexts = {
    Default: { vectors: { encoder, types, isOptional: true } },
    'Without the names': { vectors: { encoder, isOptional: true } },
    'Without the encoder': {},
  };
  const resources = Object.entries(contexts).map(([name, context]) => ({
    name,
    context,
    all: [] as number[][],
  }));
  for (const set of SETS) {
    const [train, test] = [
      await readData(`few-shot/${set}/train.iob2`),
      await readData(`few-shot/${set}/test.iob2`),
    ];
    for (const { name, context, all } of resources) {
      const { seconds } = timed(() => trainModel(train, {}, context));
      const models = SIZES.map((size) => trainModel(train.slice(0, size), {}, context));
      all.push(models.map((model) => evaluateModel(model, test).entities!.f1));
      row(`${set} (${train.length})`, name, ...all.at(-1)!.map(short), seconds);
    }
  }
  for (const { name, all } of resources)
    row('Mean', name, ...SIZES.map((_, at) => short(mean(all.map((scores) => scores[at]!)))), '');
}

export async function annotating(): Promise<void> {
  const encoder = await loadBundledEncoder();
  encoder.makeRoomFor(Infinity);
  for (const [set, count] of Object.entries(POOL_SENTENCES)) {
    const all = await readData(`few-shot/${set}/pool.iob2`);
    const pool = spreadOver(all, count);
    const annotator = new Annotator(pool, await readData(`few-shot/${set}/test.iob2`), encoder);
    const runs = SEEDS.map((seed) => annotator.byQueue(seed));
    const row = startTable(`The range on ${set}`, [
      'Sentences',
      'Test F1',
      'Held',
      'Mean width',
      'Widest',
    ]);
    for (const size of CHECKED_AT) {
      const points = runs.map((run) => run.find(({ sentences }) => sentences === size)!);
      const ranges = points.flatMap(({ f1, estimate }) =>
        estimate?.score ? { f1, ...estimate.score } : [],
      );
      const held = ranges.filter(({ f1, low, high }) => low <= f1 && f1 <= high).length;
      const widths = ranges.map(({ low, high }) => high - low);
      const f1 = short(mean(points.map((point) => point.f1)));
      row(
        String(size),
        f1,
        `${held} of ${ranges.length}`,
        short(mean(widths)),
        short(Math.max(...widths)),
      );
    }
    const goal = meanPoint(SEEDS.map((seed) => annotator.atRandom(seed, 200)));
    const curve = runs[0]!.map((_, step) => meanPoint(runs.map((run) => run[step]!)));
    const reached = curve.find((_, step) => curve.slice(step).every(({ f1 }) => f1 >= goal.f1));
    const saving = reached
      ? `${reached.words.toFixed(0)} (${short(1 - reached.words / goal.words)} % fewer)`
      : 'not reached';
    const head = ['F1 of 200 at random', 'Their words', 'Words by the queue'];
    startTable(`The queue on ${set}`, head)(short(goal.f1), goal.words.toFixed(0), saving);
  }
}

function meanPoint(points: readonly Point[]): Pick<Point, 'words' | 'f1'> {
  return { words: mean(points.map(({ words }) => words)), f1: mean(points.map(({ f1 }) => f1)) };
}

/** Downloads the multilingual encoder, of 470 MB, on first use. */
export async function german(): Promise<void> {
  const encoder = await openEncoder(MULTILINGUAL_ENCODER, { mayDownload: true });
  const train = (await readData('languages/german/train.conllu')).slice(0, 200);
  const test = await readData('languages/german/test.conllu');
  const row = startTable('German UPOS from 200 sentences', ['Encoder', 'Accuracy', 'Seconds']);
  for (const [name, context] of Object.entries({
    None: {},
    Multilingual: { vectors: { encoder } },
  })) {
    const { result, seconds } = timed(() => trainModel(train, {}, context));
    row(name, percent(evaluateModel(result, test).accuracy), seconds);
  }
}

/** The treebank marks no entities, so each run of proper nouns counts as one. */
export async function germanNames(): Promise<void> {
  const withNames = ({ tokens }: Sentence) => ({
    tokens: tokens.map(({ text, tag }, at) => ({
      text,
      tag: tag !== 'PROPN' ? 'O' : tokens[at - 1]?.tag === 'PROPN' ? 'I-NAME' : 'B-NAME',
    })),
  });
  const train = spreadOver(await readData('languages/german/train.conllu'), 50).map(withNames);
  const test = (await readData('languages/german/test.conllu')).map(withNames);
  const vectors = { encoder: await loadBundledEncoder(), isOptional: true };
  const scores = [{}, { vectors }].map((context) =>
    evaluateModel(trainModel(train, {}, context), test),
  );
  startTable('German names from 50 sentences', ['Without the encoder', 'Default'])(
    ...scores.map(({ entities }) => short(entities!.f1)),
  );
}
