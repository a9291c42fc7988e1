// Nested spans and relations, with default options. SPLIT=dev scores the data that options are tuned on.
import { memoised } from '../../src/base/memo';
import { sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import type { Range } from '../../src/base/range';
import type { TokenMarks } from '../../src/corpus/sentence';
import { loadBundledEncoder } from '../../src/files/encoders';
import { vectorsFor } from '../../src/files/vectors';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { findMarks } from '../../src/models/heads/mark';
import { LEAST_SUGGESTED } from '../../src/suggest/links';
import { readData } from '../data';
import { percent, startTable } from './markdown';

type Relation = TokenMarks['relations'][number];

const CORPORA = [
  { name: 'CoNLL04', path: 'relations/conll04/*.json' },
  { name: 'CoNLL04, 100 sentences', path: 'relations/conll04/*.json', count: 100 },
  { name: 'SciERC', path: 'relations/scierc/*.json' },
  { name: 'LitBank', path: 'nested/litbank/*' },
];

export async function relations(): Promise<void> {
  const { SPLIT: split = 'test', ONLY: only = '' } = process.env;
  const head = ['Corpus', 'Spans', 'Relations', 'Spans given', 'Calibration errors', 'CPU s'];
  const row = startTable(`Exact F1 of spans and relations, ${split}`, head);
  for (const { name, path, count } of CORPORA.filter((each) => new RegExp(only).test(each.name))) {
    const read = (part: string) => readData(path.replace('*', part), { marks: true });
    const [all, judged] = [await read('train'), await read(split)];
    const vectors = await vectorsFor(undefined, all, {}, {});
    const before = process.cpuUsage();
    const model = trainModel(
      count ? new Random(1).shuffled(all).slice(0, count) : all,
      {},
      { vectors },
    );
    const seconds = process.cpuUsage(before).user / 1e6;
    const { entities, relations: found, relationsOfGivenSpans } = evaluateModel(model, judged);
    const scores = [entities, found, relationsOfGivenSpans];
    row(
      name,
      ...scores.map((each) => (each ? percent(each.f1) : '')),
      scores.flatMap((each) => (each ? percent(each.calibrationError!) : [])).join(' / '),
      seconds.toFixed(0),
    );
  }
}

/**
 * A user links the given spans of wet lab protocols. A click, a shortcut, an arrow key and Enter are an
 * action each. By hand, spans are listed nearest first, and labels by how often they have joined the two types.
 * With suggestions, Review Links opens, each wrong tick takes a click, and what it lacks is linked by hand.
 */
export async function linking(): Promise<void> {
  const read = (part: string) => readData(`relations/wlp/${part}`, { marks: true });
  const [all, test] = [await read('train'), await read(process.env.SPLIT ?? 'test')];
  const row = startTable('Actions for each relation, wlp', [
    'Sentences done',
    'By hand',
    'With suggestions',
    'Share',
  ]);
  for (const count of [100, 1000]) {
    const done = all.slice(0, count);
    const model = trainModel(
      done,
      {},
      { vectors: { encoder: await loadBundledEncoder(), isOptional: true } },
    );
    const used = done.flatMap(({ marks }) =>
      (marks?.relations ?? []).map(({ from, to, label }) => ({
        label,
        types: `${marks!.spans[from]!.type} ${marks!.spans[to]!.type}`,
      })),
    );
    const labels = [...new Set(used.map(({ label }) => label))];
    const usesOf = memoised(
      Infinity,
      (key: string) =>
        used.filter(({ label, types }) => key === `${label} ${types}` || key === label).length,
    );
    const costs = test.map((sentence) => {
      const { spans = [], relations = [] } = sentence.marks ?? {};
      const byHand = ({ from, to, label }: Relation) => {
        const distanceOf = ({ start }: Range) => Math.abs(start - spans[from]!.start);
        const nearer = spans.filter(
          (each, at) => at !== from && distanceOf(each) < distanceOf(spans[to]!),
        );
        const weightOf = (each: string) =>
          used.length * usesOf(`${each} ${spans[from]!.type} ${spans[to]!.type}`) + usesOf(each);
        return 4 + nearer.length + labels.filter((each) => weightOf(each) > weightOf(label)).length;
      };
      const listed = findMarks(model, sentence, { spans, least: LEAST_SUGGESTED.listed }).relations;
      const isAmong = (list: readonly Relation[], { from, to, label }: Relation) =>
        list.some((each) => each.from === from && each.to === to && each.label === label);
      const clicks = listed.filter(
        (each) => each.p! >= LEAST_SUGGESTED.ticked !== isAmong(relations, each),
      );
      const missing = relations.filter((each) => !isAmong(listed, each));
      // Link Spans lists a span's other suggestions first, and each costs an arrow key.
      const passed = ({ from }: Relation) =>
        listed.filter(
          (each) =>
            [each.from, each.to].includes(from) &&
            each.p! >= LEAST_SUGGESTED.forSpan &&
            !isAmong(relations, each),
        ).length;
      const reviewing = relations.length > 0 ? 2 + clicks.length : 0;
      return [
        sum(relations.map(byHand)),
        reviewing + sum(missing.map((each) => byHand(each) + passed(each))),
      ] as const;
    });
    const [byHand, suggested] = ([0, 1] as const).map(
      (side) =>
        sum(costs.map((each) => each[side])) /
        sum(test.map(({ marks }) => marks?.relations.length ?? 0)),
    );
    row(String(count), byHand!.toFixed(2), suggested!.toFixed(2), percent(suggested! / byHand!));
  }
}
