import type { TextToken } from '../text/tokens';
import { layOut } from './layout';
import type { OffsetUnit } from './record';
import type { Sentence } from './sentence';
import { isPrefixed, OUTSIDE, prefixed, spansOf, type Span } from '../document/iob';

export type TaggedToken = TextToken & { tag: string };

/** Standoff formats need a label where bare `B` and `I` tags give none. */
const UNTYPED = 'SPAN';
/** What takes two UTF-16 units, but counts as one. */
const PAIRS: Record<OffsetUnit, RegExp | undefined> = {
  'code-points': /[\uD800-\uDBFF][\uDC00-\uDFFF]/g,
  'code-points-lf': /[\uD800-\uDBFF][\uDC00-\uDFFF]|\r\n/g,
  'utf-16': undefined,
  'utf-16-lf': /\r\n/g,
};

/** Converts between a text's UTF-16 offsets and those of a file, by default code points. */
export class CodePoints {
  /** The UTF-16 offset of each character that takes two units. */
  private readonly pairs: number[];

  constructor(text: string, unit: OffsetUnit = 'code-points') {
    const pattern = PAIRS[unit];
    this.pairs = pattern ? Array.from(text.matchAll(pattern), ({ index }) => index) : [];
  }

  fromUnits(offset: number): number {
    return offset - this.countWhile((index) => this.pairs[index]! < offset);
  }

  toUnits(offset: number): number {
    return offset + this.countWhile((index) => this.pairs[index]! - index < offset);
  }

  private countWhile(test: (index: number) => boolean): number {
    let low = 0;
    for (let high = this.pairs.length; low < high;) {
      const middle = (low + high) >> 1;
      if (test(middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Tags cannot overlap: of two spans that do, the one that starts first, then the longer, stays. */
export function withoutOverlaps<T extends Span>(spans: readonly T[], drop: (span: T) => void): T[] {
  const kept: T[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = kept.at(-1);
    if (!last || last.end <= span.start) kept.push(span);
    else if (last.start !== span.start || last.end !== span.end || last.type !== span.type) {
      drop(span);
    }
  }
  return kept;
}

/**
 * Tags tokens from sorted spans of characters. The spans have the last word: a token is cut where
 * one starts or ends inside it, and sentences are joined where one runs across.
 * With `plain`, the labels are the tags, without `B-` and `I-`.
 */
export function applySpans(
  text: string,
  sentences: readonly (readonly TextToken[])[],
  spans: readonly Span[],
  plain: boolean,
): TaggedToken[][] {
  const tagged: TaggedToken[][] = [];
  let next = 0;
  let previous: Span | undefined;
  for (const sentence of sentences) {
    let opensSentence = true;
    for (const token of sentence) {
      for (let start = token.start, end; start < token.end; start = end) {
        while (next < spans.length && spans[next]!.end <= start) next++;
        const ahead = spans[next];
        const span = ahead && ahead.start <= start ? ahead : undefined;
        end = Math.min(token.end, span?.end ?? ahead?.start ?? Infinity);
        const piece = text.slice(start, end);
        if (piece.trim() === '') continue;
        const continues = span !== undefined && span === previous;
        if (opensSentence && !continues) tagged.push([]);
        const tag = !span ? OUTSIDE : plain ? span.type : tagFor(span.type, continues);
        tagged.at(-1)!.push({ text: piece, tag, start, end });
        opensSentence = false;
        previous = span;
      }
    }
  }
  return tagged;
}

/** Some projects label spans `B-PER` and `I-PER` themselves. */
function tagFor(label: string, continues: boolean): string {
  if (label === OUTSIDE) return label;
  if (!/^[BI]-./.test(label)) return prefixed(continues ? 'I' : 'B', label);
  return continues ? prefixed('I', label.slice(2)) : label;
}

/** What a sentence's tags mark: spans, and single tokens where the tags are of another kind. */
export function markedSpans({ tokens }: Sentence): Span[] {
  const tags = tokens.map(({ tag }) => tag);
  if (tags.every((tag) => tag === undefined || tag === OUTSIDE || isPrefixed(tag))) {
    return spansOf(tags).map((span) => ({ ...span, type: span.type || UNTYPED }));
  }
  return tags.flatMap((type, start) => (type === undefined ? [] : { start, end: start + 1, type }));
}

/** A sentence as text, with its tokens and spans at offsets that count `unit`. */
export function standoffOf(sentence: Sentence, unit?: OffsetUnit) {
  const { text, starts } = layOut(sentence);
  const points = new CodePoints(text, unit);
  const endOf = (index: number) => starts[index]! + sentence.tokens[index]!.text.length;
  const tokens = starts.map((start, index) => ({
    start: points.fromUnits(start),
    end: points.fromUnits(endOf(index)),
  }));
  const spans = markedSpans(sentence).map(({ start, end, type }) => ({
    start: tokens[start]!.start,
    end: tokens[end - 1]!.end,
    label: type,
    first: start,
    last: end - 1,
    text: text.slice(starts[start], endOf(end - 1)),
  }));
  return { text, length: points.fromUnits(text.length), tokens, spans };
}
