import { groupedBy } from '../../base/grouped-by';
import type { Range } from '../../base/range';
import type { Doc } from '../../document/doc';
import { formatExact } from '../exact-json';
import type { Format, OpenDocWriter } from '../format';
import { untaggedWords, writtenBy } from '../span-view';
import { Dialogue } from '../json/dialogue';
import { LABEL_STUDIO, WORK_LISTS } from '../json/label-studio';
import { jsonFormat } from '../json/read';
import { listWriter } from '../json/record-layout';
import { UNLABELLED } from '../json/record-marks';
import { isList, isObject, isString, type JsonObject, objectsIn } from '../json/records';
import type { TaskLayout } from '../json/task-marks';
import { Controls, resultsOf } from '../json/task-results';
import { lose, type Losses } from '../losses';
import { formatFields } from '../record';
import { CodePoints } from '../standoff';

function taskOf(doc: Doc, controls: Controls, losses: Losses): string {
  const own = writtenBy<TaskLayout>(LABEL_STUDIO, doc);
  const points = new CodePoints(doc.text, own?.unit);
  const spoken = own?.turns && Dialogue.filled(own.turns, doc.text);
  const valueAt = ({ start, end }: Range) => {
    const range = { start: points.fromUnits(start), end: points.fromUnits(end) };
    return spoken?.dialogue.valueAt(range) ?? range;
  };
  const layers = groupedBy(
    doc.annotations.filter(({ kind }) => kind !== 'review' && kind !== 'sentence'),
    ({ layer = '' }) => (layer === UNLABELLED ? '' : layer),
  );
  const results = (layer: string) => resultsOf(doc, layers.get(layer) ?? [], valueAt, controls);
  const result = results('');
  const task: JsonObject = { ...(own?.task ?? { id: undefined, data: null }) };
  const isPredicted = doc.annotations.some(({ p }) => p !== undefined);
  const isPlaced = WORK_LISTS.some((list) =>
    objectsIn(task[list]).some((work) => work.result === ''),
  );
  for (const list of WORK_LISTS) {
    if (isPredicted) task[list] = undefined;
    if (!isList(task[list])) continue;
    task[list] = task[list].map((work) => {
      if (!isObject(work) || !isString(work.result)) return work;
      return { ...work, result: work.result === '' ? result : results(work.result) };
    });
  }
  const isReviewed = doc.annotations.some(({ kind }) => kind === 'review');
  const isDone =
    isReviewed ||
    (result.length > 0 &&
      JSON.stringify(result) !== JSON.stringify(own?.guessed ? results(own.guessed) : []));
  const list = 'completions' in task ? 'completions' : 'annotations';
  if (isPredicted) task.predictions = [{ model_version: 'Marginalia', result }];
  else if (!isPlaced && (isDone || !own))
    task[list] = [...objectsIn(task[list]), ...(isDone ? [{ result }] : [])];
  if (isDone || isPlaced) lose(losses, 'untagged', untaggedWords(doc));

  const [textKey, fields] = [own?.text ?? 'text', new Map(doc.fields)];
  const values = new Map(
    Object.keys(task).map((key) => [key, task[key] === undefined ? '' : formatExact(task[key])]),
  );
  // A task's id is a whole number. Any other is kept among its data.
  const id = fields.get('id') ?? '';
  if (own ? own.ownsId : /^\d+$/.test(id)) {
    values.set('id', id);
    fields.delete('id');
  }
  lose(losses, 'fields', Number(fields.has(textKey)));
  fields.set(textKey, formatExact(spoken?.turns ?? doc.text));
  const keys = new Set([...(own?.keys ?? []), ...fields.keys()].filter((key) => fields.has(key)));
  values.set('data', formatFields(Array.from(keys, (key) => [key, fields.get(key)!] as const)));
  return formatFields([...values].filter(([, value]) => value !== ''));
}

const writeDocs: OpenDocWriter = (sample, losses) => {
  const controls = new Controls();
  for (const doc of sample) controls.see(doc);
  return listWriter((doc) => {
    controls.see(doc);
    return taskOf(doc, controls, losses);
  });
};

export const labelStudio = {
  title: 'Label Studio JSON',
  extension: '.json',
  hint: 'Tasks to import',
  ...jsonFormat(LABEL_STUDIO, 'spans'),
  showsProbability: true,
  writeDocs,
  holds: ['fields', 'relations', 'labels'],
} satisfies Format;
