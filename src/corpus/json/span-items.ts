// The spans of a JSON record, as tools spell them.
import type { Span } from '../../document/iob';
import { isList, isObject, isString, type JsonObject } from './records';

/** Each list has the likeliest first. */
const TEXT_FIELDS = 'text data content sentence utterance body document'.split(' ');
const SPAN_FIELDS = 'spans entities label labels ents annotations annotation mentions'.split(' ');
const STARTS = 'start start_offset startOffset begin start_char start_idx start_pos startPos'.split(
  ' ',
);
const ENDS = 'end end_offset endOffset stop end_char end_idx end_pos endPos'.split(' ');
const RANGES = 'span offset offsets pos position'.split(' ');
const LABELS = 'label type labels tag entity_type entity_group category class entity'.split(' ');
const QUOTES = 'text surface mention entity'.split(' ');
/** Lists of offsets that mark no entities. */
const OTHER_LISTS = 'tokens words sents sentences relations'.split(' ');

const firstOf = (item: JsonObject, keys: readonly string[]) =>
  item[keys.find((key) => item[key] !== undefined && item[key] !== null) ?? ''];

export const isOffset = (value: unknown) =>
  (typeof value === 'number' || isString(value)) && /^\d+$/.test(`${value}`);

function partsOf(item: JsonObject): unknown[] {
  const range = firstOf(item, RANGES);
  const [start, end] = isList(range) ? range : [range, Number(range) + Number(item.length)];
  const label = firstOf(item, LABELS);
  return [
    firstOf(item, STARTS) ?? start,
    firstOf(item, ENDS) ?? end,
    isList(label) ? label[0] : label,
  ];
}

/** From `[start, end, label]` or from an object, with the offsets as they are written. */
export function spanOf(item: unknown): Span | undefined {
  const [start, end, type] = isObject(item) ? partsOf(item) : isList(item) ? item : [];
  if (!isOffset(start) || !isOffset(end)) return undefined;
  const isLabel = (isString(type) && type !== '') || typeof type === 'number';
  return isLabel ? { start: Number(start), end: Number(end), type: `${type}` } : undefined;
}

/** The words that a span says it covers. */
export function quoteOf(item: unknown): string | undefined {
  const quoted = isObject(item) ? firstOf(item, QUOTES) : undefined;
  const isLabel = isObject(item) && !('text' in item) && quoted === firstOf(item, LABELS);
  return isString(quoted) && !isLabel ? quoted : undefined;
}

/** Label Studio quotes a line end as a backslash and an n. */
export function isSameText(quoted: string, covered: string): boolean {
  const spaced = (text: string) => text.replace(/(?:\s|\\[rn])+/g, ' ').trim();
  return quoted === covered || spaced(quoted) === spaced(covered);
}

/** Prodigy keeps the spans that were turned down. */
export const isRejected = (item: unknown) =>
  isObject(item) && (item.answer === 'reject' || item.answer === 'ignore');

/** `label` may also hold the classes of the whole text, and `entities` something else than spans. */
export function spanFieldOf(value: JsonObject): string | undefined {
  const lists = Object.keys(value).filter((key) => isList(value[key]));
  const itemsOf = (key: string) => value[key] as unknown[];
  const known = SPAN_FIELDS.filter((key) => lists.includes(key));
  const others = lists.filter((key) => !OTHER_LISTS.includes(key));
  const isLabelled = (item: unknown) => spanOf(item) && !(isList(item) && isOffset(item[2]));
  return (
    known.find((key) => itemsOf(key).some(spanOf)) ??
    others.find((key) => itemsOf(key).some(isLabelled)) ??
    known.find((key) => itemsOf(key).length === 0)
  );
}

export function spanItemsOf(value: JsonObject): unknown[] {
  const field = spanFieldOf(value);
  return field === undefined ? [] : (value[field] as unknown[]);
}

/** The longest of a record's strings. */
export const longestField = (value: JsonObject) =>
  Object.keys(value)
    .filter((key) => isString(value[key]))
    .sort((a, b) => (value[b] as string).length - (value[a] as string).length)[0];

/** By its name, or else by what the record's spans quote of it. */
export function textFieldOf(value: JsonObject): string | undefined {
  const named = TEXT_FIELDS.find((key) => isString(value[key]));
  const items = named ? [] : spanItemsOf(value);
  if (items.length === 0) return named;
  const quoted = quoteOf(items[0]);
  if (quoted === undefined) return longestField(value);
  const holds = ([, text]: [string, unknown]) => isString(text) && text.includes(quoted);
  return longestField(Object.fromEntries(Object.entries(value).filter(holds)));
}
