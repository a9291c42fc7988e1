// Writes a record whole, with its own text and fields, where a format has a place for them.
import { fieldsOf, formatFields, type TextRecord, valuesOf } from '../record';
import type { Sentence, Token } from '../sentence';
import type { Span } from '../spans';
import { CodePoints, markedSpans, withoutOverlaps } from '../standoff';
import type { SentenceWriter } from './format';
import { isList, isObject } from './json-records';
import { spanFieldOf, spanItemsOf, spanOf } from './span-items';

/** Those that say nothing of the text's words or tags. */
export function otherFieldsOf({ fields, textField }: TextRecord): Map<string, string> {
  const ours = [textField, spanFieldOf(valuesOf(fields)), 'tokens'];
  return new Map([...fields].filter(([key]) => !ours.includes(key)));
}

/** The spans of a record's tokens, in UTF-16 offsets of its text. */
export const spansOfTokens = (tokens: Token[]) =>
  markedSpans({ tokens }).map(({ start, end, type }) => ({
    start: tokens[start]!.start!,
    end: tokens[end - 1]!.end!,
    type,
    first: start,
    last: end - 1,
  }));

/** Gives `whole` all the tokens of a record, and `alone` a sentence that is of none. */
export function byRecord(
  alone: (sentence: Sentence) => string,
  whole: (record: TextRecord, tokens: Token[]) => string,
): SentenceWriter {
  let tokens: Token[] = [];
  return {
    writesRecords: true,
    sentence(sentence) {
      if (!sentence.record) return sentence.tokens.length > 0 ? alone(sentence) : '';
      for (const token of sentence.tokens) tokens.push(token);
      if (!sentence.endsRecord) return '';
      const text = whole(sentence.record, tokens);
      tokens = [];
      return text;
    },
  };
}

type MarkedSpan = ReturnType<typeof spansOfTokens>[number];
const keyOf = ({ start, end, type }: Span) => `${start} ${end} ${type}`;

/**
 * The items for a record's spans. One that the record had stays as it was written, and if nothing
 * has changed they all do, also those that overlap and so could not be tags.
 */
export function itemsFor(
  { text, fields, unit }: TextRecord,
  spans: readonly MarkedSpan[],
  itemOf: (span: MarkedSpan) => unknown,
): unknown[] {
  const [items, points] = [spanItemsOf(valuesOf(fields)), new CodePoints(text, unit)];
  const old = items.flatMap((item) => {
    const span = spanOf(item);
    if (!span) return [];
    const [start, end] = [points.toUnits(span.start), points.toUnits(span.end)];
    const covered = text.slice(start, end);
    const trimmed = {
      start: end - covered.trimStart().length,
      end: start + covered.trimEnd().length,
    };
    return { start, end, type: span.type, item, key: keyOf({ ...span, ...trimmed }) };
  });
  const read = withoutOverlaps(old, () => undefined);
  if (read.map(({ key }) => key).join() === spans.map(keyOf).join()) return items;
  const known = new Map(old.map(({ key, item }) => [key, item]));
  return spans.map(
    (span) =>
      known.get(keyOf(span)) ??
      itemOf({ ...span, start: points.fromUnits(span.start), end: points.fromUnits(span.end) }),
  );
}

/** The record with `ours` in the place of the fields that they name, and without `dropped`. */
export function formatRecord(
  record: TextRecord,
  ours: object,
  dropped: readonly unknown[],
): string {
  const kept = [...record.fields].filter(([key]) => key in ours || !dropped.includes(key));
  return `${formatFields(new Map([...kept, ...fieldsOf({ text: record.text, ...ours })]))}\n`;
}

/** The record as if it had come with no spans, where its own are in another tool's manner. */
export function withSpansIn(record: TextRecord, fields: readonly string[]): TextRecord {
  const own = spanFieldOf(valuesOf(record.fields));
  if (own === undefined || fields.includes(own)) return record;
  const kept = [...record.fields].filter(([key]) => key !== own && key !== 'relations');
  return { ...record, fields: new Map(kept), unit: undefined };
}

/** doccano keeps spans in `label`, or as objects in `entities` where there are classes or relations. */
export function doccanoRecord(given: TextRecord, tokens: Token[]): string {
  const record = withSpansIn(given, ['label', 'labels', 'entities']);
  const values = valuesOf(record.fields);
  const field = spanFieldOf(values) ?? ('label' in values ? 'entities' : 'label');
  const old = spanItemsOf(values);
  const idOf = (item: unknown) => (isObject(item) ? item.id : undefined);
  let lastId = Math.max(0, ...old.map((item) => Number(idOf(item)) || 0));
  const items = itemsFor(record, spansOfTokens(tokens), ({ start, end, type }) =>
    field === 'entities' && !old.some(isList)
      ? { id: ++lastId, label: type, start_offset: start, end_offset: end }
      : [start, end, type],
  );
  const ids = items.map(idOf);
  const holds = (each: unknown) =>
    !isObject(each) || [each.from_id, each.to_id].every((id) => ids.includes(id));
  const relations = isList(values.relations) && { relations: values.relations.filter(holds) };
  return formatRecord(record, { [field]: items, ...relations }, ['tokens']);
}
