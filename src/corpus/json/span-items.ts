// The spans of a JSON record, as tools spell them.
import type { Range } from '../../base/range';
import type { Annotation } from '../../document/doc';
import type { Span } from '../../document/iob';
import { plainNumber } from '../exact-json';
import type { CodePoints } from '../standoff';
import { isList, isObject, isString, type JsonObject } from './records';

/** Each list has the likeliest first. */
const TEXT_FIELDS = 'text data content sentence utterance body document Text'.split(' ');
const SPAN_FIELDS = 'spans entities label labels ents annotations annotation mentions'.split(' ');
/**
 * The spellings of a key, as in `start`, `start_offset`, `startPos`, `char_start` and
 * `BeginOffset`.
 */
const spellingsOf = (...words: string[]) =>
  words.flatMap((word) => {
    const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
    const units = ['offset', 'char', 'idx', 'index', 'pos', 'position'];
    const joined = units.flatMap((unit) => [
      `${word}_${unit}`,
      word + capital(unit),
      capital(word) + capital(unit),
      `${unit}_${word}`,
    ]);
    return [word, ...joined];
  });
const STARTS = spellingsOf('start', 'begin');
const ENDS = spellingsOf('end', 'stop');
const RANGES = 'span offset offsets pos position'.split(' ');
const LABELS = 'label type labels tag entity_type entity_group category class entity Type'.split(
  ' ',
);
const QUOTES = 'text surface mention entity_value Text entity'.split(' ');
const MASKED = /^(?!un).*(?:mask|target|redact|anonym)/i;
const QUOTED_SPANS = 10;
/** Lists of offsets that mark no entities. */
const OTHER_LISTS = 'tokens words sents sentences relations'.split(' ');

/** The first of `keys` that the item fills. It walks the item's keys, which are the fewer. */
function keyOf(item: JsonObject, keys: readonly string[]): string | undefined {
  const isFilled = (key: string) => item[key] !== undefined && item[key] !== null;
  if (isFilled(keys[0]!)) return keys[0];
  const own = Object.keys(item).filter((key) => keys.includes(key) && isFilled(key));
  return own.sort((a, b) => keys.indexOf(a) - keys.indexOf(b))[0];
}
const firstOf = (item: JsonObject, keys: readonly string[]) => item[keyOf(item, keys) ?? ''];

export const isOffset = (value: unknown) =>
  (typeof value === 'number' || isString(value)) && /^\d+$/.test(`${value}`);

function partsOf(item: JsonObject): unknown[] {
  const range = firstOf(item, RANGES);
  if (isObject(range)) return partsOf({ ...range, label: firstOf(item, LABELS) });
  const [start, end] = isList(range) ? range : [range, Number(range) + Number(item.length)];
  const label = firstOf(item, LABELS);
  return [
    firstOf(item, STARTS) ?? start,
    firstOf(item, ENDS) ?? end,
    isList(label) ? label[0] : label,
  ];
}

const listOf = (item: unknown) => (isObject(item) ? partsOf(item) : isList(item) ? item : []);

/** A span's offsets as written, from `[start, end, label]` or from an object. */
export function rangeOf(item: unknown): Range | undefined {
  const [start, end] = listOf(item).map(plainNumber);
  return isOffset(start) && isOffset(end) ? { start: Number(start), end: Number(end) } : undefined;
}

export function spanOf(item: unknown): Span | undefined {
  const [range, type] = [rangeOf(item), listOf(item)[2]];
  const isLabel = (isString(type) && type !== '') || typeof type === 'number';
  return range && isLabel ? { start: range.start, end: range.end, type: `${type}` } : undefined;
}

/** A label as a number, where the one that it replaces was. */
export const labelAs = (old: unknown, label: string): string | number =>
  typeof old === 'number' && `${Number(label)}` === (label || '0') ? Number(label) : label;

/** The item with another place and label. A quote stays while it says what `covered` does. */
function withSpan(item: unknown, { start, end, type }: Span, covered: string): unknown {
  const offsetAs = (old: unknown, at: number) => (isString(plainNumber(old)) ? `${at}` : at);
  if (isList(item))
    return [
      offsetAs(item[0], start),
      offsetAs(item[1], end),
      labelAs(item[2], type),
      ...item.slice(3),
    ];
  const own = { ...(item as JsonObject) };
  const set = (keys: readonly string[], valueOf: (old: unknown) => unknown) => {
    const key = keyOf(own, keys);
    if (key) own[key] = valueOf(own[key]);
  };
  set(['text'], (old) => (isString(old) && !(old && isSameText(old, covered)) ? covered : old));
  set(STARTS, (old) => offsetAs(old, start));
  set(ENDS, (old) => offsetAs(old, end));
  set(LABELS, (old) => (isList(old) ? [type, ...old.slice(1)] : labelAs(old, type)));
  return own;
}

/** How the item is written, without what its annotation says. */
export function blankSpan(item: unknown, covered: string): unknown {
  const blank = withSpan(item, { start: 0, end: 0, type: '' }, covered);
  if (isList(blank)) return blank;
  const own = blank as JsonObject;
  if (own.text === covered) own.text = '';
  return own;
}

/** The reverse of `blankSpan`, for a span in one piece. */
export function filledSpan(
  blank: unknown,
  { at, label }: Annotation,
  text: string,
  points: CodePoints,
): unknown {
  const { start, end } = at![0]!;
  const span = { start: points.fromUnits(start), end: points.fromUnits(end), type: label };
  return withSpan(blank, span, text.slice(start, end));
}

/** Prodigy and Rasa leave the spans out of a finished record that has none. */
export const isFinished = (value: JsonObject) =>
  value.answer === 'accept' || isString(value.intent);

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

/**
 * The field that holds a record's spans. `label` may also hold the classes of the whole text, and
 * `entities` something else than spans.
 */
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

/** The field that holds a record's text, found by its name or by what the spans quote. */
export function textFieldOf(value: JsonObject): string | undefined {
  const named = TEXT_FIELDS.find((key) => isString(value[key]));
  const items = named ? [] : spanItemsOf(value);
  if (items.length === 0) return named;
  // Data for masking has the text twice, and only one has the words that the spans name.
  const names = (text: string) => {
    const characters = Array.from(text);
    return items.slice(0, QUOTED_SPANS).filter((item) => {
      const { start = 0, end = 0 } = spanOf(item) ?? {};
      const covered = characters.slice(start, end).join('');
      return covered !== '' && Object.values(item ?? {}).includes(covered);
    }).length;
  };
  const quoted = quoteOf(items[0]) ?? '';
  const texts = Object.entries(value).flatMap(([key, text]) =>
    isString(text) && text.includes(quoted)
      ? { key, merit: 2 * names(text) - Number(MASKED.test(key)), length: text.length }
      : [],
  );
  return texts.sort((a, b) => b.merit - a.merit || b.length - a.length)[0]?.key;
}
