// Reads records of a text and its spans.
import type { TextToken } from '../../text/tokens';
import { quote, type Collector } from '../collector';
import { exactValue } from '../exact-json';
import type { OffsetUnit } from '../record';
import { UNTAGGED, type Place } from '../sentence';
import { readSpannedText } from '../spanned-text';
import { OUTSIDE, type Span } from '../../document/iob';
import { CodePoints, type CoveredWord } from '../standoff';
import { OffsetUnitDetector, unitMatters } from './counting';
import { fieldOf, isList, isObject, isString, type JsonObject, type JsonRecord } from './records';
import { isPartlyLabelled } from './joined-records';
import { isAddress } from './label-studio';
import { taskMarks } from './task-marks';
import { tokensAnnotation } from './prodigy-tokens';
import { ANY_RECORD, styleOf } from './record-layout';
import { mannerOf, recordMarks, type RecordText } from './record-marks';
import type { Shape } from './shapes';
import { isFinished, isOffset, isRejected, isSameText, quoteOf } from './span-items';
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
  if (end < start) return `${name} covers no text`;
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

/**
 * The offset unit of the tool that wrote a record. doccano counts UTF-16 units, and is known by
 * where and how it keeps its spans.
 */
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
  private readonly counting = new OffsetUnitDetector();
  /** The fields in which the last annotated record had its text and spans. */
  private fields: { text?: string; spans?: string } = {};
  /** The format that writes the last such record as it is. */
  private manner = ANY_RECORD;

  constructor(private readonly out: Collector) {}

  /** Shows a record ahead of reading, since the first records together say more than each alone. */
  preview(value: JsonObject): void {
    const { text, items } = this.partsOf(value);
    if (isString(text) && isList(items)) this.counting.weigh(text, items);
  }

  /** Reads one record. `plain` is what `shape` has made of the `original`. */
  read(plain: JsonRecord, original: JsonRecord<unknown>, shape: Shape | undefined): void {
    const { out, counting } = this;
    const { value, line, column } = plain;
    const { textField, text, field, items } = this.partsOf(value);
    if (!isString(text)) return out.fail(line, column, `expected ${quote(textField)}, a string`);
    const keepsRejected = out.options.records && !out.options.retags;
    if (isRejected(value) && !keepsRejected)
      return out.note('tasks answered with reject or ignore are left out');
    if (!isList(items)) return out.fail(line, column, `expected ${quote(field!)}, a list of spans`);
    counting.weigh(text, items);
    const isInclusive = counting.isInclusive && field !== undefined;
    if (isInclusive) out.note('the end of a span is its last character');
    const kept = items.filter((item) => !isRejected(item));
    const unit = this.unitOf(text, items, ownUnit(field, items));
    const points = new CodePoints(text, unit);
    const checked = (isInclusive ? kept.map(withEndAfter) : kept).map((item) =>
      checkedSpan(item, text, points),
    );
    const own = ownTokens(value, text, points);
    const shifted = own?.find(
      (each) => each.text.trim() !== text.slice(each.start, each.end).trim(),
    );
    const cause =
      checked.find(isString) ??
      (shifted && `the token ${quote(shifted.text)} is not where its offsets say`);
    if (shape?.task && isAddress(text, cause !== undefined || items.some((item) => !quoteOf(item))))
      return out.fail(
        line,
        column,
        `the task holds the address of a file, ${quote(text)}, not its text. Put the text in its place`,
      );
    if (cause !== undefined) return out.fail(line, column, cause);

    const record: RecordText = {
      text,
      unit,
      words: own,
      place(range) {
        if (!range) return undefined;
        const [start, end] = [
          points.toUnits(range.start),
          points.toUnits(range.end + Number(isInclusive)),
        ];
        return start <= end && end <= text.length ? { start, end } : undefined;
      },
      report: (what) => out.report(line, column, what),
    };
    const exact = out.options.records
      ? exactValue(original.source, original.value)
      : original.value;
    const task = shape?.task?.(exact as JsonObject);
    const isOwn = value === original.value && !isInclusive;
    const manner =
      shape?.format ?? (!isOwn ? ANY_RECORD : 'answer' in value && !field ? 'spans' : this.manner);
    const written = isOwn ? (exact as JsonObject) : value;
    const layout = { text: textField, spans: field, unit, style: styleOf(original.source) };
    const tokens =
      own && tokensAnnotation(text, written.tokens as JsonObject[], own, checked as Span[]);
    const { annotations, isGuessed, ...doc } = task
      ? taskMarks(task, out.options.textField, record)
      : { ...recordMarks(written, manner, layout, record, tokens), isGuessed: false };

    const isAnnotated = !isRejected(value) && (field !== undefined || isFinished(value));
    const sentences = own && [own.filter((word) => word.text.trim() !== '')];
    const add = this.adder(plain, textField, own, (word) =>
      isAnnotated && (word.span ?? !isPartlyLabelled(value)) ? word.tag : undefined,
    );
    readSpannedText(out, { text, annotations, sentences, doc, isGuessed }, add);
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
    if (field !== undefined && isList(value[field])) this.manner = mannerOf(field, value[field]);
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

  /** Gives the collector a word, with the tag that its `own` token has, or else with `tagOf`. */
  private adder(
    record: JsonRecord,
    textField: string,
    own: ReturnType<typeof ownTokens>,
    tagOf: (word: CoveredWord) => string | undefined,
  ) {
    const { out } = this;
    const ownTags = new Map(own?.map(({ start, tag }) => [start, tag]));
    const literal = out.options.locate ? record.placeOf(textField) : undefined;
    const place = literal && placer(record, literal);
    return (covered: CoveredWord) => {
      const ownTag = ownTags.get(covered.start);
      // Where a tool has changed the spans since the file was written, they overrule the token.
      const keepsOwn =
        ownTag === UNTAGGED ? covered.tag === OUTSIDE : ownTag === covered.tag.slice(2);
      const tag = keepsOwn ? (ownTag as string) : tagOf(covered);
      const word = place?.(covered);
      const token = out.add(covered.text, tag, record.line, word?.column ?? record.column);
      if (word) token.places = { word };
      return token;
    };
  }
}
