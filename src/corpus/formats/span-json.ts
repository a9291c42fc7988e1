import { splitSentences, type TextToken } from '../../text/tokens';
import { quote, type Collector } from '../collector';
import { fieldsIn, type OffsetUnit, type TextRecord } from '../record';
import { UNTAGGED, type Place, type Token } from '../sentence';
import { isPrefixed, OUTSIDE, type Span } from '../spans';
import { applySpans, CodePoints, standoffOf, withoutOverlaps } from '../standoff';
import type { OpenReader, OpenWriter } from './format';
import { isList, isObject, parseObject, recordReader } from './json-records';
import type { JsonObject, JsonRecord } from './json-records';
import { byRecord, doccanoRecord, formatRecord, itemsFor } from './record-writers';
import { spansOfTokens, withSpansIn } from './record-writers';
import { isOffset, spanFieldOf, spanItemsOf, spanOf, textFieldOf, unitOf } from './span-items';

/** The span in UTF-16 offsets, or what is wrong with it. */
function checkedSpan(item: unknown, text: string, points: CodePoints): Span | string {
  const span = spanOf(item);
  if (!span) return 'a span needs a start, an end and a label';
  const start = points.toUnits(span.start);
  const end = points.toUnits(span.end);
  const name = `the span from ${span.start} to ${span.end}`;
  if (end > text.length) return `${name} ends after the text`;
  const covered = text.slice(start, end);
  if (covered.trim() === '') return `${name} covers no text`;
  if (isObject(item) && typeof item.text === 'string' && item.text !== covered) {
    return `${name} covers ${quote(covered)}, not ${quote(item.text)}`;
  }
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
    const word = typeof token.text === 'string' ? token.text : text.slice(start, end);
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

/** Scripts without capitals may be written without spaces, so they are not judged. */
const isInsideWord = (text: string, at: number) =>
  at > 0 && /^\p{LC}{2}$/u.test(text.slice(at - 1, at + 1));

/** `unitFor` says what the offsets of a text's spans count. */
function readRecord(
  out: Collector,
  record: JsonRecord,
  unitFor: (text: string, items: unknown[]) => OffsetUnit | undefined,
): void {
  const { value, line, column } = record;
  const { syntax } = out.detected;
  const named = typeof syntax === 'object' && syntax.records === 'json' ? syntax.field : undefined;
  const textField = named ?? textFieldOf(value) ?? 'text';
  if (typeof value[textField] !== 'string') {
    out.fail(line, column, `expected ${quote(textField)}, a string`);
    return;
  }
  if (value.answer === 'reject' || value.answer === 'ignore') {
    out.note('tasks answered with reject or ignore are left out');
    return;
  }
  const text = value[textField];
  const field = out.options.layer === undefined ? spanFieldOf(value) : String(out.options.layer);
  const items = field === undefined ? [] : value[field];
  if (!isList(items)) {
    out.fail(line, column, `expected ${quote(field!)}, a list of spans`);
    return;
  }
  const unit = unitFor(text, items);
  const points = new CodePoints(text, unit);
  const checked = items.map((item) => checkedSpan(item, text, points));
  const cause = checked.find((span) => typeof span === 'string');
  if (cause !== undefined) {
    out.fail(line, column, cause);
    return;
  }
  const spans = withoutOverlaps(checked as Span[], ({ start, end }) => {
    out.report(line, column, `${quote(text.slice(start, end))} overlaps a span and is left out`);
  });

  const own = ownTokens(value, text, points);
  const shifted = own?.find(
    (token) => token.text.trim() !== text.slice(token.start, token.end).trim(),
  );
  if (shifted) {
    out.fail(line, column, `the token ${quote(shifted.text)} is not where its offsets say`);
    return;
  }
  if (spans.some(({ start, end }) => isInsideWord(text, start) || isInsideWord(text, end))) {
    out.note('words are cut where a span starts or ends inside them');
  }
  const ownTags = new Map(own?.map(({ start, tag }) => [start, tag]));
  const isAnnotated = field !== undefined || value.answer === 'accept';
  const literal = out.options.locate ? record.placeOf(textField) : undefined;
  const place = literal && placer(record, literal);
  const plain = out.options.scheme === 'none';
  const fields = out.options.records ? fieldsIn(record.source, value) : new Map<string, string>();
  out.record({ text, fields, textField, unit }, () => {
    for (const tokens of applySpans(text, own ? [own] : splitSentences(text), spans, plain)) {
      for (const tagged of tokens) {
        const ownTag = ownTags.get(tagged.start);
        // Where a tool has changed the spans since the file was written, they overrule the token.
        const keepsOwn =
          ownTag === UNTAGGED ? tagged.tag === OUTSIDE : ownTag === tagged.tag.slice(2);
        const tag = keepsOwn ? (ownTag as string) : isAnnotated ? tagged.tag : undefined;
        const word = place?.(tagged);
        const token = out.add(tagged.text, tag, line, word?.column ?? column);
        Object.assign(
          token,
          { start: tagged.start, end: tagged.end },
          word && { places: { word } },
        );
      }
      const sentence = out.end();
      if (sentence) sentence.text = text.slice(tokens[0]!.start, tokens.at(-1)!.end);
    }
  });
}

export const spanJsonReader: OpenReader = (out, sample) => {
  out.detected.layer = out.options.layer;
  out.detected.unit = unitOf(
    sample.map(parseObject).flatMap((value) => {
      const text = value?.[textFieldOf(value) ?? ''];
      return typeof text === 'string' ? { text, items: spanItemsOf(value!) } : [];
    }),
  );
  const unitFor = (text: string, items: unknown[]) => {
    // The sample has more to go by than one record.
    return (out.detected.unit ??= unitOf([{ text, items }]));
  };
  return recordReader(out, sample, (record) => readRecord(out, record, unitFor));
};

/** A token's `tag` says what spans cannot: untagged, or not a span tag. */
function taskTokens(tokens: readonly Token[], places: readonly Omit<Span, 'type'>[]) {
  const plain = tokens.some(({ tag }) => tag !== undefined && tag !== OUTSIDE && !isPrefixed(tag));
  return places.map(({ start, end }, id) => {
    const { text, tag } = tokens[id]!;
    const ws = (places[id + 1]?.start ?? end) > end;
    return {
      text,
      start,
      end,
      id,
      ws,
      tag: tag === undefined ? UNTAGGED : plain ? tag : undefined,
    };
  });
}

function taskOfRecord(given: TextRecord, tokens: Token[]): string {
  const record = withSpansIn(
    { ...given, unit: given.fields.has('spans') ? given.unit : undefined },
    ['spans'],
  );
  const points = new CodePoints(record.text, record.unit);
  const places = tokens.map(({ start, end }) => ({
    start: points.fromUnits(start!),
    end: points.fromUnits(end!),
  }));
  const spelled = tokens.map((token) => ({
    ...token,
    text: record.text.slice(token.start, token.end),
  }));
  const items = itemsFor(record, spansOfTokens(tokens), ({ start, end, type }) => {
    return { start, end, label: type };
  });
  // The tokens may have been cut anew, also under a span that stays as it was.
  const spans = items.map((item) => {
    const { start, end } = spanOf(item)!;
    return {
      ...(isObject(item) ? item : { start, end, label: spanOf(item)!.type }),
      token_start: places.findIndex((place) => place.end > start),
      token_end: places.findLastIndex((place) => place.start < end),
    };
  });
  return formatRecord(record, { tokens: taskTokens(spelled, places), spans }, []);
}

/** Prodigy's task format. */
export const spansWriter: OpenWriter = () =>
  byRecord((sentence) => {
    const { text, tokens, spans } = standoffOf(sentence);
    const task = {
      text,
      tokens: taskTokens(sentence.tokens, tokens),
      spans: spans.map(({ start, end, label, first, last }) => {
        return { start, end, token_start: first, token_end: last, label };
      }),
    };
    return `${JSON.stringify(task)}\n`;
  }, taskOfRecord);

export const doccanoWriter: OpenWriter = () =>
  byRecord((sentence) => {
    const { text, spans } = standoffOf(sentence);
    const label = spans.map((span) => [span.start, span.end, span.label]);
    return `${JSON.stringify({ text, label })}\n`;
  }, doccanoRecord);
