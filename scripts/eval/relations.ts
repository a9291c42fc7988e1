// Nested spans and relations, with default options. SPLIT=dev scores the data that options are tuned on.
import { Random } from '../../src/base/random';
import { loadBundledEncoder } from '../../src/files/encoders';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { readData } from '../data';
import { percent, startTable } from './markdown';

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
    const vectors = { encoder: await loadBundledEncoder(), isOptional: true };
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
