// A task of Label Studio as a plain record of a text and its spans.
import type { Context } from './context';
import { Dialogue } from './dialogue';
import { isList, isObject, isString, type JsonObject, objectsIn } from './records';
import { longestField, spanFieldOf } from './span-items';

export const LABEL_STUDIO = 'label-studio';
/** The lists of a task's work. `completions` is the old name of `annotations`. */
export const WORK_LISTS = ['annotations', 'completions', 'predictions', 'drafts'];

export const valueOf = ({ value }: JsonObject): JsonObject => (isObject(value) ? value : {});

/** The key of a result's labels, choices or comments. */
export const itemsKeyOf = (value: JsonObject): string | undefined =>
  Object.keys(value).find(
    (key) => /labels$|^(?:taxonomy|choices|text)$/.test(key) && isList(value[key]),
  );

export const nameOf = (item: unknown) => String(isList(item) ? item.at(-1) : item);

function labelsOf(value: JsonObject): string[] {
  const key = itemsKeyOf(value) ?? '';
  return /labels$|^taxonomy$/.test(key) ? (value[key] as unknown[]).map(nameOf) : [];
}

/** Whether a result is a span. Spans in HTML count too, so that their offsets get reported. */
export const isSpan = (result: JsonObject) =>
  'start' in valueOf(result) && labelsOf(valueOf(result)).length > 0;

/** The work that is read: the ground truth, the last annotation, or a prediction that nobody has skipped. */
export function chosenOf(task: JsonObject) {
  const all = objectsIn(task.annotations ?? task.completions);
  const done = all.filter((each) => !each.was_cancelled);
  const guess = all.length === 0 ? objectsIn(task.predictions).at(-1) : undefined;
  return { done, chosen: done.find((each) => each.ground_truth) ?? done.at(-1) ?? guess };
}

/** A task's text, its key among the data, and where a result lies in it, if not in another text. */
export function textOf(task: JsonObject, spans: readonly JsonObject[], named: string | undefined) {
  const data = task.data as JsonObject;
  const quotes = (text: unknown, result: JsonObject = {}) => {
    const { text: quoted } = valueOf(result);
    return isString(text) && text.includes(isString(quoted) ? quoted : '');
  };
  const holds = ([name, text]: [string, unknown]) =>
    !name.endsWith('_at') && quotes(text, spans[0]);
  const isText = (name: unknown): name is string =>
    isString(name) && (isString(data[name]) || !!Dialogue.of(data[name]));
  const key =
    [named, spans[0]?.to_name, 'text'].find(isText) ??
    Object.keys(data).find((name) => Dialogue.of(data[name])) ??
    longestField(Object.fromEntries(Object.entries(data).filter(holds))) ??
    longestField(data) ??
    'text';
  const dialogue = Dialogue.of(data[key]);
  const text = dialogue?.text ?? data[key];
  const others = new Set(Object.keys(data).filter((name) => name !== key && isText(name)));
  const candidates = spans.filter(({ to_name }) => !others.has(to_name as string));
  const own = (candidates.find((span) => quotes(text, span)) ?? candidates[0])?.to_name;
  const isInText = ({ to_name }: JsonObject) =>
    !others.has(to_name as string) && (own === undefined || to_name === own);
  const offsetsOf = (result: JsonObject) => dialogue?.rangeOf(valueOf(result)) ?? valueOf(result);
  return { key, text, dialogue, isInText, offsetsOf };
}

/** Label Studio fetches a text that was uploaded as a file, and exports only its address. */
export const isAddress = (text: string, hasMisfits: boolean): boolean =>
  /^(?:\/data\/(?:upload\/|local-files\/)|(?:s3|gs|azure-blob):\/\/|upload\/\d+\/)[^\n]*$/.test(
    text,
  ) ||
  (hasMisfits && /^https?:\/\/\S+$/.test(text));

export function plainTask(task: JsonObject, context: Context): JsonObject | undefined {
  const { data } = task;
  if (!isObject(data) || !(WORK_LISTS.some((key) => isList(task[key])) || isString(data.text)))
    return undefined;
  const { done, chosen } = chosenOf(task);
  if (done.length > 1)
    context.note?.('of several annotations of a task, the ground truth or else the last is read');
  if (chosen && done.length === 0)
    context.note?.('where a task has no annotation, its prediction is read');
  const all = objectsIn(chosen?.result).filter(isSpan);
  const { text, isInText, offsetsOf } = textOf(task, all, context.textField);
  const own = all.filter(isInText);
  if (own.length < all.length)
    context.note?.("of a task's texts, one is read; --text-field names another");
  const spans = own.map((result) => {
    const [{ start, end }, value] = [offsetsOf(result), valueOf(result)];
    return { start, end, text: value.text, label: labelsOf(value)[0] };
  });
  return { text, ...(chosen && { spans }) };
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
    objectsIn(record[from_name]).map((value) => ({
      from_name,
      to_name: 'text',
      type: 'labels',
      value,
    })),
  );
  const isOpen = controls.length === 0 && !record.annotator && !record.annotation_id;
  return { id, data, annotations: isOpen ? [] : [{ result }] };
}
