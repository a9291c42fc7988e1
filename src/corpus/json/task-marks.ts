// All that a task of Label Studio holds, as annotations and fields.
import type { Annotation } from '../../document/doc';
import { quote } from '../collector';
import { fieldsOf, type OffsetUnit } from '../record';
import { endsOf, UNNAMED_LINK } from '../relations';
import { Dialogue } from './dialogue';
import { chosenOf, isSpan, itemsKeyOf, LABEL_STUDIO, nameOf } from './label-studio';
import { textOf, valueOf, WORK_LISTS } from './label-studio';
import { type Marks, type RecordText, UNLABELLED } from './record-marks';
import { isList, isListOf, isObject, isString, type JsonObject, objectsIn } from './records';
import { isSameText, rangeOf } from './span-items';

export interface TaskLayout {
  /**
   * The task without its data. Each `result` is replaced by the name of its layer, or '' for the
   * main one.
   */
  task: JsonObject;
  keys: string[];
  /** The key of the text among the data. */
  text: string;
  /** Where the text is a dialogue. */
  turns?: JsonObject[];
  /** The `id` among the fields is the task's, not its data's. */
  ownsId?: boolean;
  /** The layer of the prediction that the main one repeats, for want of an annotation. */
  guessed?: string;
  unit?: OffsetUnit;
}

/** The annotations of one `result`. A result with several labels or choices gives one for each. */
function resultMarks(
  results: readonly JsonObject[],
  layer: string,
  { isInText, offsetsOf, dialogue }: ReturnType<typeof textOf>,
  record: RecordText,
): Annotation[] {
  const regions = new Map<unknown, string>();
  const idAt = (index: number, item = 0) => `${layer} ${index} ${item}`;
  const placeOf = (result: JsonObject) => {
    const at = isInText(result) ? record.place(rangeOf(offsetsOf(result))) : undefined;
    const { text } = valueOf(result);
    return at && (!isString(text) || isSameText(text, record.text.slice(at.start, at.end)))
      ? at
      : undefined;
  };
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
    if (at) Object.assign(blank, dialogue?.valueAt({ start: 0, end: 0 }) ?? { start: 0, end: 0 });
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
      const ends = result.direction === 'left' ? endsOf(to, from) : endsOf(from, to);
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
  const text = textOf(task, objectsIn(chosen?.result).filter(isSpan), named);
  const isGuessed = !!chosen && done.length === 0;
  const layers = [resultMarks(objectsIn(chosen?.result), '', text, record)];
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
      layers.push(resultMarks(objectsIn(work.result), layer, text, { ...record, report }));
      return { ...work, result: layer };
    });
  }
  const data = fieldsOf(task.data as JsonObject);
  const ownsId = (task.id !== undefined && !data.has('id')) || undefined;
  const layout: TaskLayout = {
    task: skeleton,
    keys: [...data.keys()],
    text: text.key,
    turns: text.dialogue && Dialogue.blank((task.data as JsonObject)[text.key]),
    ownsId,
    guessed,
    unit: record.unit,
  };
  data.delete(text.key);
  const marks: Marks = {
    annotations: layers.flat(),
    fields: new Map([...(ownsId ? fieldsOf({ id: task.id }) : []), ...data]),
    source: { format: LABEL_STUDIO, written: JSON.stringify(layout) },
  };
  return { ...marks, isGuessed };
}
