// Spans that count tokens and not characters, as in SpERT's, DocRED's and W2NER's data.
import { iob2Of, type Span } from '../../document/iob';
import { withoutOverlaps } from '../standoff';
import type { Context } from './context';
import { fieldOf, isList, isListOf, isObject, isString, type JsonObject } from './records';
import { isOffset, quoteOf, spanFieldOf, spanOf, textFieldOf } from './span-items';
import { tokenRelations } from './token-records';
import { tagListOf, wordListOf } from './tokens';

/** Fields that name the last token are turned into a start and an end. */
function withRange(item: unknown): unknown {
  if (!isObject(item)) return item;
  const [start, last] = isList(item.index)
    ? [item.index[0], item.index.at(-1)]
    : [item.token_start, item.token_end];
  return isOffset(start) && isOffset(last) ? { ...item, start, end: Number(last) + 1 } : item;
}

function showsInclusive(words: readonly string[], items: readonly unknown[]): boolean | undefined {
  const joined = (text: string) => text.replace(/\s/g, '');
  for (const item of items) {
    const [{ start, end }, quoted] = [spanOf(item)!, quoteOf(item)];
    if (start === end) return true;
    if (end === words.length) return false;
    if (quoted !== undefined) return joined(quoted) !== joined(words.slice(start, end).join(''));
  }
  return undefined;
}

/** The record with a tag for each token. Undefined unless it has words, and spans that fit them. */
export function withTokenSpans(value: JsonObject, file: Context): JsonObject | undefined {
  const list = wordListOf(value);
  const tokens = fieldOf(value, list);
  if (!isListOf(tokens, isString)) return undefined;
  const tags = fieldOf(value, tagListOf(value, list!));
  if (isList(tags) && (tags.length > 0 || tokens.length === 0)) return undefined;
  const ranged = Object.fromEntries(
    Object.entries(value).map(([key, field]) => [
      key,
      isList(field) ? field.map(withRange) : field,
    ]),
  );
  const field = spanFieldOf(ranged) ?? 'ner';
  const items = ranged[field];
  if (!isList(items) || !items.every((item) => (spanOf(item)?.end ?? Infinity) <= tokens.length))
    return undefined;
  const text = fieldOf(value, textFieldOf(value));
  const coversWords = (item: unknown) => {
    const { start, end } = spanOf(item)!;
    return isString(text) && tokens.includes(text.slice(start, end));
  };
  // Beside a text, short offsets may count its characters.
  if (isString(text) && items.every(coversWords)) return undefined;

  const isRanged = JSON.stringify(items) !== JSON.stringify(value[field]);
  // GLiNER, which alone calls its words `tokenized_text`, ends a span at its last token.
  const isInclusive =
    !isRanged &&
    (file.endsAtLast =
      showsInclusive(tokens, items) ?? file.endsAtLast ?? (list === 'tokenized_text' || undefined));
  if (isInclusive) file.note?.('the end of a span is its last token');
  const spans = items.map((item): Span => {
    const span = spanOf(item)!;
    return { ...span, end: span.end + Number(!!isInclusive) };
  });
  if (spans.some(({ start, end }) => start >= end || end > tokens.length)) return undefined;
  const relations = tokenRelations(value);
  file.marks = {
    spans,
    relations: relations ?? [],
    keys: [list!, field, relations ? 'relations' : field],
  };
  return { tokens, [field]: iob2Of(withoutOverlaps(spans), tokens.length) };
}
