// A task of Label Studio: as a plain record of a text and its spans, and with all that it holds.
import type { Annotation } from '../../document/doc';
import { quote } from '../collector';
import { fieldsOf, type OffsetUnit } from '../record';
import type { Context } from './context';
import { type Marks, type RecordText, UNLABELLED } from './record-marks';
import { isList, isListOf, isObject, isString, type JsonObject } from './records';
import { longestField, rangeOf, spanFieldOf } from './span-items';
import { UNNAMED_LINK } from '../relations';

export const LABEL_STUDIO = 'label-studio';
/** The lists of a task's work. `completions` is the old name of `annotations`. */
export const WORK_LISTS = ['annotations', 'completions', 'predictions', 'drafts'];

export interface TaskLayout {
  /** Without its data. Each `result` is the name of the layer that holds it, or '' for the main one. */
  task: JsonObject;
  keys: string[];
  /** The key of the text among the data. */
  text: string;
  /** The `id` among the fields is the task's, not its data's. */
  ownsId?: boolean;
  /** The layer of the prediction that the main one repeats, for want of an annotation. */
  guessed?: string;
  unit?: OffsetUnit;
}

export const listed = (value: unknown): JsonObject[] =>
  isList(value) ? value.filter(isObject) : [];
const valueOf = ({ value }: JsonObject): JsonObject => (isObject(value) ? value : {});

/** The key of a result's labels, choices or comments. */
export const itemsKeyOf = (value: JsonObject): string | undefined =>
  Object.keys(value).find(
    (key) => /labels$|^(?:taxonomy|choices|text)$/.test(key) && isList(value[key]),
  );

const nameOf = (item: unknown) => String(isList(item) ? item.at(-1) : item);

function labelsOf(value: JsonObject): string[] {
  const key = itemsKeyOf(value) ?? '';
  return /labels$|^taxonomy$/.test(key) ? (value[key] as unknown[]).map(nameOf) : [];
}

/** Those in HTML too, which are then reported for their offsets. */
const isSpan = (result: JsonObject) =>
  'start' in valueOf(result) && labelsOf(valueOf(result)).length > 0;

/** The work that is read: the ground truth, the last annotation, or a prediction that nobody has skipped. */
function chosenOf(task: JsonObject) {
  const all = listed(task.annotations ?? task.completions);
  const done = all.filter((each) => !each.was_cancelled);
  const guess = all.length === 0 ? listed(task.predictions).at(-1) : undefined;
  return { done, chosen: done.find((each) => each.ground_truth) ?? done.at(-1) ?? guess };
}

/** The key of the text among the data, and whether a result lies in that text and no other. */
function textKeyOf(task: JsonObject, spans: readonly JsonObject[], named: string | undefined) {
  const data = task.data as JsonObject;
  const { text: quoted } = valueOf(spans[0] ?? {});
  const holds = ([name, text]: [string, unknown]) =>
    !name.endsWith('_at') && isString(text) && text.includes(isString(quoted) ? quoted : '');
  const key =
    [named, spans[0]?.to_name, 'text'].find(
      (each): each is string => isString(each) && isString(data[each]),
    ) ??
    longestField(Object.fromEntries(Object.entries(data).filter(holds))) ??
    longestField(data) ??
    'text';
  const isOther = (name: unknown) => name !== key && isString(name) && isString(data[name]);
  const own = spans.find(({ to_name }) => !isOther(to_name))?.to_name;
  const isInText = ({ to_name }: JsonObject) =>
    !isOther(to_name) && (own === undefined || to_name === own);
  return { key, isInText };
}

export function plainTask(task: JsonObject, context: Context): JsonObject | undefined {
  const { data } = task;
  if (!isObject(data) || !(WORK_LISTS.some((key) => isList(task[key])) || isString(data.text)))
    return undefined;
  const { done, chosen } = chosenOf(task);
  if (done.length > 1)
    context.note?.('of several annotations of a task, the ground truth or else the last is read');
  if (chosen && done.length === 0)
    context.note?.('where a task has no annotation, its prediction is read');
  const all = listed(chosen?.result).filter(isSpan);
  const { key, isInText } = textKeyOf(task, all, context.textField);
  const own = all.filter(isInText);
  if (own.length < all.length)
    context.note?.("of a task's texts, one is read; --text-field names another");
  const spans = own.map((result) => {
    const { start, end, text } = valueOf(result);
    return { start, end, text, label: labelsOf(valueOf(result))[0] };
  });
  return { text: data[key], ...(chosen && { spans }) };
}

const isMinSpan = (item: unknown) => isObject(item) && isList(item.labels) && 'start' in item;

/** The task of a record in JSON-MIN, which has a field for each control. */
export function taskOfMin(record: JsonObject): JsonObject | undefined {
  const controls = Object.keys(record).filter(
    (key) => isList(record[key]) && record[key].some(isMinSpan),
  );
  if (controls.length === 0 && !('annotator' in record && 'annotation_id' in record))
    return undefined;
  if (controls.length === 0 && spanFieldOf(record)) return undefined;
  const { id, ...data } = Object.fromEntries(
    Object.entries(record).filter(([key]) => !controls.includes(key)),
  );
  const result = controls.flatMap((from_name) =>
    listed(record[from_name]).map((value) => ({
      from_name,
      to_name: 'text',
      type: 'labels',
      value,
    })),
  );
  const isOpen = controls.length === 0 && !record.annotator && !record.annotation_id;
  return { id, data, annotations: isOpen ? [] : [{ result }] };
}

/** The annotations of one `result`. A result with several labels or choices gives one for each. */
function resultMarks(
  results: readonly JsonObject[],
  layer: string,
  isInText: (result: JsonObject) => boolean,
  record: RecordText,
): Annotation[] {
  const regions = new Map<unknown, string>();
  const idAt = (index: number, item = 0) => `${layer} ${index} ${item}`;
  const placeOf = (result: JsonObject) =>
    isInText(result) ? record.place(rangeOf(result.value)) : undefined;
  for (const test of [isSpan, (result: JsonObject) => result.type !== 'relation'])
    results.forEach((result, index) => {
      if (result.id !== undefined && !regions.has(result.id) && test(result))
        regions.set(result.id, idAt(index));
    });
  return results.flatMap((result, index): Annotation[] => {
    const isRelation = result.type === 'relation';
    const [value, at] = [isRelation ? result : valueOf(result), placeOf(result)];
    const key = 'start' in value && !at ? undefined : itemsKeyOf(value);
    const items = key ? (value[key] as unknown[]) : [];
    const blank = { ...value };
    if (key) blank[key] = items.map((item) => (isList(item) ? item.with(-1, '') : ''));
    if (at) Object.assign(blank, { start: 0, end: 0 });
    if (at && value.text === record.text.slice(at.start, at.end)) blank.text = '';
    const written = JSON.stringify(
      isRelation ? blank : isObject(result.value) ? { ...result, value: blank } : result,
    );
    const control = isString(result.from_name) ? result.from_name : 'result';
    const each = (of: (name: string | undefined) => Omit<Annotation, 'id'>) =>
      (items.length > 0 ? items.map(nameOf) : [undefined]).map((name, item) => ({
        id: idAt(index, item),
        ...of(name),
        ...(layer && { layer }),
        source: { format: LABEL_STUDIO, written },
      }));
    if (isRelation) {
      const [from, to] = [regions.get(result.from_id), regions.get(result.to_id)];
      if (from === undefined || to === undefined) {
        const missing = quote(String(from === undefined ? result.from_id : result.to_id));
        record.report(`a relation names ${missing}, which is missing, and is left out`);
        return [];
      }
      const ids = result.direction === 'left' ? [to, from] : [from, to];
      const ends = ids.map((id, end) => ({ role: end ? 'to' : 'from', id }));
      return each((label = UNNAMED_LINK) => ({ kind: 'link', label, ends }));
    }
    const region = regions.get(result.id) ?? idAt(index);
    if (at && isSpan(result)) return each((label = '') => ({ kind: 'span', label, at: [at] }));
    if (at && region === idAt(index)) {
      const unlabelled = { ...result, value: { ...blank, ...(key && { [key]: items }) } };
      const source = { format: LABEL_STUDIO, written: JSON.stringify(unlabelled) };
      return [
        {
          id: region,
          kind: 'span',
          label: UNLABELLED,
          layer: layer || UNLABELLED,
          at: [at],
          source,
        },
      ];
    }
    const ends = at ? { ends: [{ role: 'of', id: region }] } : {};
    return each((name) => {
      if (name === undefined || key === 'text')
        return {
          kind: 'note',
          label: control,
          value: name ?? JSON.stringify(result.value ?? null),
          ...ends,
        };
      return at
        ? { kind: 'attribute', label: control, value: name, ...ends }
        : { kind: 'label', label: name };
    });
  });
}

export function taskMarks(task: JsonObject, named: string | undefined, record: RecordText) {
  const { done, chosen } = chosenOf(task);
  const { key, isInText } = textKeyOf(task, listed(chosen?.result).filter(isSpan), named);
  const isGuessed = !!chosen && done.length === 0;
  const layers = [resultMarks(listed(chosen?.result), '', isInText, record)];
  const skeleton: JsonObject = { ...task, data: null };
  let guessed: string | undefined;
  for (const list of WORK_LISTS) {
    if (!isListOf(task[list], isObject)) continue;
    skeleton[list] = task[list].map((work, at) => {
      if (!isList(work.result)) return work;
      if (work === chosen && !isGuessed) return { ...work, result: '' };
      const layer = `${list.slice(0, -1)} ${at + 1}`;
      if (work === chosen) guessed = layer;
      const report = work === chosen ? () => undefined : record.report;
      layers.push(resultMarks(listed(work.result), layer, isInText, { ...record, report }));
      return { ...work, result: layer };
    });
  }
  const data = fieldsOf(task.data as JsonObject);
  const ownsId = (task.id !== undefined && !data.has('id')) || undefined;
  const layout: TaskLayout = {
    task: skeleton,
    keys: [...data.keys()],
    text: key,
    ownsId,
    guessed,
    unit: record.unit,
  };
  data.delete(key);
  const marks: Marks = {
    annotations: layers.flat(),
    fields: new Map([...(ownsId ? fieldsOf({ id: task.id }) : []), ...data]),
    source: { format: LABEL_STUDIO, written: JSON.stringify(layout) },
  };
  return { ...marks, isGuessed };
}
