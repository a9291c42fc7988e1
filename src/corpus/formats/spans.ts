import { jsonFormat } from '../json/read';
import { byRecord, formatRecord, itemsFor } from '../json/record-writers';
import { spansOfTokens, withSpansIn } from '../json/record-writers';
import { isObject } from '../json/records';
import { spanOf } from '../json/span-items';
import type { TextRecord } from '../record';
import { UNTAGGED, type Token } from '../sentence';
import { isPrefixed, OUTSIDE, type Span } from '../../document/iob';
import { CodePoints, standoffOf } from '../standoff';
import type { Format, OpenWriter } from '../format';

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
  const record = withSpansIn(given, ['spans'], (item) => !isObject(item) || 'start' in item);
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
  const placed = items.map((item) => {
    const { start, end } = spanOf(item)!;
    return {
      ...(isObject(item) ? item : { start, end, label: spanOf(item)!.type }),
      token_start: places.findIndex((place) => place.end > start),
      token_end: places.findLastIndex((place) => place.start < end),
    };
  });
  return formatRecord(record, { tokens: taskTokens(spelled, places), spans: placed }, []);
}

const write: OpenWriter = () =>
  byRecord((sentence) => {
    const { text, tokens, spans: marked } = standoffOf(sentence);
    const task = {
      text,
      tokens: taskTokens(sentence.tokens, tokens),
      spans: marked.map(({ start, end, label, first, last }) => {
        return { start, end, token_start: first, token_end: last, label };
      }),
    };
    return `${JSON.stringify(task)}\n`;
  }, taskOfRecord);

/** Prodigy's task format. Its reader also takes the other shapes of a text and its spans. */
export const spans = {
  title: 'JSON Lines of spans',
  extension: '.jsonl',
  hint: 'Prodigy',
  extensions: ['jsonl', 'ndjson'],
  ...jsonFormat('spans', 'spans'),
  write,
  writesApart: true,
} satisfies Format;
