// The spans of a JSON record, as tools spell them.
import type { OffsetUnit } from '../record';
import type { Span } from '../spans';
import { CodePoints } from '../standoff';
import { isList, isObject, type JsonObject } from './json-records';

const SPAN_FIELDS = ['spans', 'entities', 'label', 'labels', 'ents'];

export const textFieldOf = (value: JsonObject) =>
  ['text', 'data'].find((key) => typeof value[key] === 'string');

/** `label` may also hold the classes of the whole text, which are strings. */
export function spanFieldOf(value: JsonObject): string | undefined {
  const lists = SPAN_FIELDS.filter((key) => {
    const list = value[key];
    return isList(list) && list.every((item) => typeof item === 'object');
  });
  return lists.find((key) => (value[key] as unknown[]).length > 0) ?? lists[0];
}

export function spanItemsOf(value: JsonObject): unknown[] {
  const field = spanFieldOf(value);
  return field === undefined ? [] : (value[field] as unknown[]);
}

export const isOffset = (value: unknown) =>
  (typeof value === 'number' || typeof value === 'string') && /^\d+$/.test(`${value}`);

/** From doccano's `[start, end, label]` or from an object, with the offsets as they are written. */
export function spanOf(item: unknown): Span | undefined {
  const [start, end, type]: unknown[] = isObject(item)
    ? [item.start ?? item.start_offset, item.end ?? item.end_offset, item.label ?? item.type]
    : isList(item)
      ? item
      : [];
  if (!isOffset(start) || !isOffset(end)) return undefined;
  const isLabel = (typeof type === 'string' && type !== '') || typeof type === 'number';
  return isLabel ? { start: Number(start), end: Number(end), type: `${type}` } : undefined;
}

/** How many edges of the spans lie where no word begins or ends. */
function misfitsOf(text: string, items: readonly unknown[], unit: OffsetUnit): number {
  const points = new CodePoints(text, unit);
  const isEdge = (at: number, inside: number) =>
    at <= text.length &&
    /\S/.test(text.charAt(inside)) &&
    !/^(?:[\p{LC}\p{N}]{2}|[^\0-\uffff])$/u.test(text.slice(Math.max(0, at - 1), at + 1).padEnd(2));
  let misfits = 0;
  for (const item of items) {
    const span = spanOf(item);
    if (!span) continue;
    const [start, end] = [points.toUnits(span.start), points.toUnits(span.end)];
    const quoted = isObject(item) && typeof item.text === 'string' ? item.text : undefined;
    if (quoted !== undefined && quoted !== text.slice(start, end)) misfits += 2;
    misfits += Number(!isEdge(start, start)) + Number(!isEdge(end, end - 1));
  }
  return misfits;
}

/** The unit in which the spans fit their words better; undefined if they fit alike. */
export function unitOf(
  records: readonly { text: string; items: readonly unknown[] }[],
): OffsetUnit | undefined {
  let lead = 0;
  for (const { text, items } of records) {
    if (/[\ud800-\udbff]/.test(text))
      lead += misfitsOf(text, items, 'code points') - misfitsOf(text, items, 'UTF-16');
  }
  return lead === 0 ? undefined : lead > 0 ? 'UTF-16' : 'code points';
}
