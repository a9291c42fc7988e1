// Writes a record whole, with its own text and fields, where a format has a place for them.
import { fieldsOf, formatFields, type TextRecord, valuesOf } from '../record';
import type { Sentence, Token } from '../sentence';
import type { Span } from '../../document/iob';
import { CodePoints, markedSpans, standoffOf, withoutOverlaps } from '../standoff';
import type { SentenceWriter } from '../format';
import { isRejected, spanFieldOf, spanItemsOf, spanOf } from './span-items';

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
    if (!span || isRejected(item)) return [];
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
export function withSpansIn(
  record: TextRecord,
  fields: readonly string[],
  isOwn: (item: unknown) => boolean,
): TextRecord {
  const values = valuesOf(record.fields);
  const own = spanFieldOf(values);
  if (own === undefined) return { ...record, unit: undefined };
  if (fields.includes(own) && spanItemsOf(values).every(isOwn)) return record;
  const kept = [...record.fields].filter(([key]) => key !== own && key !== 'relations');
  return { ...record, fields: new Map(kept), unit: undefined };
}

/** A line of JSON with `ours`, after the record's other fields. */
export function lineOf(ours: object, record: TextRecord | undefined): string {
  if (!record) return `${JSON.stringify(ours)}\n`;
  return `${formatFields(new Map([...otherFieldsOf(record), ...fieldsOf(ours)]))}\n`;
}

/** A writer of one JSON list, whose items `itemOf` makes of each record or lone sentence. */
export function listWriter(
  itemOf: (record: TextRecord, tokens: Token[]) => string,
): SentenceWriter {
  let count = 0;
  const item = (record: TextRecord, tokens: Token[]) =>
    `${count++ > 0 ? ',' : ''}\n${itemOf(record, tokens)}`;
  const alone = (sentence: Sentence) => {
    const { text, tokens } = standoffOf(sentence, 'utf-16');
    const placed = sentence.tokens.map((token, at) => ({ ...token, ...tokens[at] }));
    return item({ text, fields: new Map() }, placed);
  };
  return { head: '[', ...byRecord(alone, item), tail: '\n]\n' };
}
