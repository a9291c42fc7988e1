// Reads records of a text and its spans.
import type { TextToken } from '../../text/tokens';
import { quote, type Collector } from '../collector';
import { fieldsIn, type OffsetUnit } from '../record';
import { UNTAGGED, type Place } from '../sentence';
import { readSpannedText } from '../spanned-text';
import { OUTSIDE, type Span } from '../../document/iob';
import { CodePoints, type TaggedToken } from '../standoff';
import { Counting, unitMatters } from './counting';
import { fieldOf, isList, isObject, isString, type JsonObject, JsonRecord } from './records';
import { isOffset, isRejected, isSameText, quoteOf } from './span-items';
import { spanFieldOf, spanOf, textFieldOf } from './span-items';

/** The span in UTF-16 offsets, or what is wrong with it. */
function checkedSpan(item: unknown, text: string, points: CodePoints): Span | string {
  const span = spanOf(item);
  if (!span) return 'a span needs a start, an end and a label';
  const start = points.toUnits(span.start);
  const end = points.toUnits(span.end);
  const name = `the span from ${span.start} to ${span.end}`;
  if (end > text.length) return `${name} ends after the text`;
  const [covered, quoted] = [text.slice(start, end), quoteOf(item)];
  if (covered.trim() === '') return `${name} covers no text`;
  if (quoted !== undefined && !isSameText(quoted, covered))
    return `${name} covers ${quote(covered)}, not ${quote(quoted)}`;
  return { start, end, type: span.type };
}

/** Prodigy's tokens, if they are there and lie in order within the text. */
function ownTokens({ tokens }: JsonObject, text: string, points: CodePoints) {
  if (!isList(tokens) || tokens.length === 0) return undefined;
  const own: (TextToken & { tag: unknown })[] = [];
  for (const token of tokens) {
    if (!isObject(token) || !isOffset(token.start) || !isOffset(token.end)) return undefined;
    const start = points.toUnits(Number(token.start));
    const end = points.toUnits(Number(token.end));
    if (start < (own.at(-1)?.end ?? 0) || end < start || end > text.length) return undefined;
    const word = isString(token.text) ? token.text : text.slice(start, end);
    own.push({ text: word, start, end, tag: token.tag });
  }
  return own;
}

/** Finds stretches of a string's value in its JSON spelling, going forward. */
function placer(record: JsonRecord, literal: Place): (token: TextToken) => Place {
  let unit = 0;
  let at = literal.column - record.column + 1;
  const advance = (offset: number) => {
    for (const { source } = record; unit < offset; unit++) {
      at += source[at] !== '\\' ? 1 : source[at + 1] === 'u' ? 6 : 2;
    }
    return record.column + at;
  };
  return ({ start, end }) => {
    const column = advance(start);
    return { line: literal.line, column, length: advance(end) - column };
  };
}

/** Prodigy, Rasa and Label Studio leave the spans out of a finished record that has none. */
const isFinished = (value: JsonObject) =>
  value.answer === 'accept' || isString(value.intent) || 'annotator' in value;

/** doccano counts UTF-16 units, and is known by where and how it keeps its spans. */
const ownUnit = (field: string | undefined, [item]: readonly unknown[]): OffsetUnit =>
  (field?.startsWith('label') && isList(item)) || (isObject(item) && 'start_offset' in item)
    ? 'utf-16'
    : 'code-points';

function withEndAfter(item: unknown): unknown {
  const span = spanOf(item);
  return span
    ? { start: span.start, end: span.end + 1, label: span.type, text: quoteOf(item) }
    : item;
}

export class TextReader {
  private readonly counting = new Counting();
  /** Where the last record with spans had them. */
  private fields: { text?: string; spans?: string } = {};

  constructor(private readonly out: Collector) {}

  /** The first records together have more to go by than each alone. */
  preview(value: JsonObject): void {
    const { text, items } = this.partsOf(value);
    if (isString(text) && isList(items)) this.counting.weigh(text, items);
  }

  read(record: JsonRecord): void {
    const { out, counting } = this;
    const { value, line, column } = record;
    const { textField, text, field, items } = this.partsOf(value);
    if (!isString(text)) return out.fail(line, column, `expected ${quote(textField)}, a string`);
    if (isRejected(value)) return out.note('tasks answered with reject or ignore are left out');
    if (!isList(items)) return out.fail(line, column, `expected ${quote(field!)}, a list of spans`);
    if (items.some(isRejected)) out.note('spans answered with reject or ignore are left out');
    counting.weigh(text, items);
    const kept = items.filter((item) => !isRejected(item));
    const unit = this.unitOf(text, kept, ownUnit(field, kept));
    const isAnnotated = field !== undefined || isFinished(value);
    if (!counting.isInclusive || !field)
      return this.readSpans(record, textField, kept, isAnnotated, unit);
    out.note('the end of a span is its last character');
    const moved = kept.map(withEndAfter);
    const rewritten = new JsonRecord({ ...value, [field]: moved }, '', line, column);
    this.readSpans(rewritten, textField, moved, isAnnotated, unit);
  }

  private partsOf(value: JsonObject) {
    const { syntax } = this.out.detected;
    const { layer } = this.out.options;
    const named =
      typeof syntax === 'object' && syntax.records === 'json' ? syntax.field : undefined;
    const textField = named ?? textFieldOf(value) ?? this.fields.text ?? 'text';
    const last = isList(fieldOf(value, this.fields.spans)) ? this.fields.spans : undefined;
    const field = layer === undefined ? (spanFieldOf(value) ?? last) : String(layer);
    if (field !== undefined) this.fields = { text: textField, spans: field };
    return {
      textField,
      text: value[textField],
      field,
      items: field === undefined ? [] : value[field],
    };
  }

  private unitOf(text: string, items: readonly unknown[], own: OffsetUnit): OffsetUnit | undefined {
    const { out, counting } = this;
    if (items.length === 0 || !unitMatters(text)) return out.options.offsets ?? out.detected.unit;
    const unit = (out.detected.unit = out.options.offsets ?? counting.unitFor(own));
    const reading = (other: OffsetUnit) => {
      const points = new CodePoints(text, other);
      return items.map((item) => points.toUnits(spanOf(item)?.end ?? 0)).join();
    };
    if (!out.options.offsets && counting.units.some((other) => reading(other) !== reading(unit)))
      out.note('the spans fit as well if offsets count otherwise, which --offsets can say');
    return unit;
  }

  private readSpans(
    record: JsonRecord,
    textField: string,
    items: readonly unknown[],
    isAnnotated: boolean,
    unit: OffsetUnit | undefined,
  ): void {
    const { out } = this;
    const { value, line, column } = record;
    const text = value[textField] as string;
    const points = new CodePoints(text, unit);
    const checked = items.map((item) => checkedSpan(item, text, points));
    const own = ownTokens(value, text, points);
    const shifted = own?.find(
      (each) => each.text.trim() !== text.slice(each.start, each.end).trim(),
    );
    const cause =
      checked.find(isString) ??
      (shifted && `the token ${quote(shifted.text)} is not where its offsets say`);
    if (cause !== undefined) return out.fail(line, column, cause);

    const ownTags = new Map(own?.map(({ start, tag }) => [start, tag]));
    const literal = out.options.locate ? record.placeOf(textField) : undefined;
    const place = literal && placer(record, literal);
    const add = (tagged: TaggedToken) => {
      const ownTag = ownTags.get(tagged.start);
      // Where a tool has changed the spans since the file was written, they overrule the token.
      const keepsOwn =
        ownTag === UNTAGGED ? tagged.tag === OUTSIDE : ownTag === tagged.tag.slice(2);
      const tag = keepsOwn ? (ownTag as string) : isAnnotated ? tagged.tag : undefined;
      const word = place?.(tagged);
      const token = out.add(tagged.text, tag, line, word?.column ?? column);
      if (word) token.places = { word };
      return token;
    };
    const spans = (checked as Span[]).map((span) => ({ ...span, line, column }));
    const fields = out.options.records ? fieldsIn(record.source, value) : new Map<string, string>();
    out.record({ text, fields, textField, unit }, () =>
      readSpannedText(out, { text, spans, sentences: own && [own] }, add),
    );
  }
}
