// A task of Label Studio as a plain record, which keeps what is needed to write it back.
import type { Context } from './context';
import { fieldOf, isList, isListOf, isObject, isString, type JsonObject } from './records';
import { longestField, quoteOf } from './span-items';

/** The field with a task's results that are no spans: its choices and relations. */
export const OTHER_RESULTS = 'label_studio_results';

/** The field that names the task's own field for the text, unless that is `text`. */
export const DATA_FIELD = 'label_studio_field';

const listed = (value: unknown) => (isListOf(value, isObject) ? value : []);
/** Those in HTML or in paragraphs too, which are then reported for their offsets. */
const isSpan = ({ value }: JsonObject) =>
  isObject(value) && 'start' in value && labelsOf(value).length > 0;

function labelsOf(value: JsonObject): unknown[] {
  const key = Object.keys(value).find((each) => /labels$|^taxonomy$/.test(each));
  return [fieldOf(value, key) ?? []].flat().map((label) => (isList(label) ? label.at(-1) : label));
}

export function plainTask(task: JsonObject, context: Context): JsonObject | undefined {
  const { id, data } = task;
  const lists = [task.annotations, task.completions, task.predictions];
  if (!isObject(data) || !(lists.some(isList) || isString(data.text))) return undefined;
  const done = listed(task.annotations ?? task.completions).filter((each) => !each.was_cancelled);
  const chosen =
    done.find((each) => each.ground_truth) ?? done.at(-1) ?? listed(task.predictions).at(-1);
  if (done.length > 1)
    context.note?.('of several annotations of a task, the ground truth or else the last is read');
  if (chosen && done.length === 0)
    context.note?.('where a task has no annotation, its prediction is read');

  const results = listed(chosen?.result);
  const spans = results.filter(isSpan).map(({ value, id: own, from_name, to_name }) => {
    const { start, end, text } = value as JsonObject;
    const labels = labelsOf(value as JsonObject);
    if (labels.length > 1) context.note?.('of several labels of a span, the first is read');
    return { start, end, text, label: labels[0], id: own, from_name, to_name };
  });
  const others = results.filter((result) => !isSpan(result));
  if (others.length > 0) context.note?.('only the labelled spans of a text are read');

  const quoted = quoteOf(spans[0]) ?? '';
  const texts = Object.entries(data).filter(([, text]) => isString(text) && text.includes(quoted));
  const named = [context.textField, spans[0]?.to_name, 'text'].find(
    (key) => isString(key) && isString(data[key]),
  );
  const field =
    (named as string | undefined) ?? longestField(Object.fromEntries(texts)) ?? longestField(data);
  const { [field ?? 'text']: text, ...rest } = data;
  return {
    id,
    ...rest,
    text,
    ...(field !== 'text' && { [DATA_FIELD]: field }),
    ...(chosen && { spans }),
    ...(others.length > 0 && { [OTHER_RESULTS]: others }),
  };
}
