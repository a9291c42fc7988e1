import { DATA_FIELD, OTHER_RESULTS } from '../json/label-studio';
import { jsonFormat } from '../json/read';
import { listWriter, otherFieldsOf, spansOfTokens } from '../json/record-writers';
import { isList, isObject, isString, type JsonObject } from '../json/records';
import { spanFieldOf, spanItemsOf, spanOf } from '../json/span-items';
import { fieldsOf, formatFields, type TextRecord, valuesOf } from '../record';
import type { Token } from '../sentence';
import { CodePoints } from '../standoff';
import type { Format, OpenWriter } from '../format';

/** Those of the labelling template for named entities. */
const USUAL_NAMES = { from_name: 'label', to_name: 'text' };

/** The names of the project's `Labels` and `Text` tags, where the record shows them. */
function namesIn(record: TextRecord | undefined): typeof USUAL_NAMES | undefined {
  const values = record ? valuesOf(record.fields) : {};
  const [item] = spanItemsOf(values);
  const { from_name, to_name, labels }: JsonObject = isObject(item) ? item : {};
  if (isString(from_name) && isString(to_name)) return { from_name, to_name };
  return isList(labels) ? { ...USUAL_NAMES, from_name: spanFieldOf(values)! } : undefined;
}

function resultsOf(record: TextRecord, tokens: Token[], names: typeof USUAL_NAMES): JsonObject[] {
  const values = valuesOf(record.fields);
  const [points, own] = [new CodePoints(record.text), new CodePoints(record.text, record.unit)];
  const ids = new Map(
    spanItemsOf(values).map((item) => {
      const { start = 0, end = 0 } = spanOf(item) ?? {};
      return [`${own.toUnits(start)}-${own.toUnits(end)}`, isObject(item) ? item.id : undefined];
    }),
  );
  const spans = spansOfTokens(tokens).map(({ start, end, type, first, last }) => {
    const [id, text] = [ids.get(`${start}-${end}`), record.text.slice(start, end)];
    const score = tokens.slice(first, last + 1).reduce((low, { p = 2 }) => Math.min(low, p), 2);
    return {
      id: isString(id) ? id : `s${start}-${end}`,
      ...names,
      type: 'labels',
      value: { start: points.fromUnits(start), end: points.fromUnits(end), text, labels: [type] },
      score: score > 1 ? undefined : score,
    };
  });
  const others = [values[OTHER_RESULTS]].flat().filter(isObject);
  const holds = ({ from_id, to_id }: JsonObject) =>
    [from_id, to_id].every((end) => end === undefined || spans.some(({ id }) => id === end));
  return [...spans, ...others.filter(holds)];
}

const write: OpenWriter = (_, sample) => {
  let names = sample.reduce<ReturnType<typeof namesIn>>(
    (found, { record, startsDocument = true }) =>
      found ?? (startsDocument ? namesIn(record) : found),
    undefined,
  );
  return listWriter((record, tokens) => {
    names = namesIn(record) ?? names;
    const { id, [DATA_FIELD]: field = record.textField ?? 'text' } = valuesOf(record.fields);
    const data = otherFieldsOf(record);
    // A task's id is a whole number. Any other is kept among its data.
    const ownId = typeof id === 'number' ? data.get('id') : undefined;
    for (const key of [DATA_FIELD, OTHER_RESULTS, ...(ownId ? ['id'] : [])]) data.delete(key);
    data.set(String(field), JSON.stringify(record.text));
    const result = resultsOf(record, tokens, names ?? USUAL_NAMES);
    const work = tokens.some(({ p }) => p !== undefined)
      ? { predictions: [{ model_version: 'Marginalia', result }] }
      : { annotations: tokens.some(({ tag }) => tag) ? [{ result }] : [] };
    const head = ownId ? [['id', ownId] as const] : [];
    return formatFields([...head, ['data', formatFields(data)], ...fieldsOf(work)]);
  });
};

export const labelStudio = {
  title: 'Label Studio JSON',
  extension: '.json',
  hint: 'Tasks to import',
  ...jsonFormat('label-studio', 'spans'),
  showsProbability: true,
  write,
} satisfies Format;
