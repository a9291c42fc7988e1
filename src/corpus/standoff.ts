import type { Range } from '../base/range';
import type { Annotation } from '../document/doc';
import type { TextToken } from '../text/tokens';
import { layOut } from './layout';
import type { OffsetUnit } from './record';
import type { Sentence } from './sentence';
import { isPrefixed, OUTSIDE, prefixed, spansOf, type Span } from '../document/iob';

/** A word, the span that covers it if any, and the tag which says so. */
export type CoveredWord = TextToken & { tag: string; span?: Annotation };

/** A piece of a span that tags can show. */
interface ShownPiece extends Range {
  annotation: Annotation;
}

/** Standoff formats need a label where bare `B` and `I` tags give none. */
export const UNTYPED = 'SPAN';
/** For each unit, what takes two UTF-16 units and counts as one. */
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

/** The range without the white space at its ends. */
export function trimmed(text: string, { start, end }: Range): Range {
  while (start < end && /\s/.test(text.charAt(start))) start++;
  while (end > start && /\s/.test(text.charAt(end - 1))) end--;
  return { start, end };
}

/** Tags cannot overlap: of two spans that do, the one that starts first, then the longer, stays. */
export function withoutOverlaps<T extends Range>(spans: readonly T[]): T[] {
  let reached = 0;
  return spans
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .filter(({ start, end }) => start >= reached && end > start && ((reached = end), true));
}

export function shownPieces(text: string, annotations: readonly Annotation[]): ShownPiece[] {
  const pieces: ShownPiece[] = [];
  for (const annotation of annotations) {
    if (annotation.kind !== 'span' || annotation.layer) continue;
    for (const range of annotation.at!) {
      const { start, end } = trimmed(text, range);
      pieces.push({ start, end, annotation });
    }
  }
  return withoutOverlaps(pieces);
}

/**
 * Tags words from the spans, which have the last word: a word is cut where one starts or ends
 * inside it, and sentences are joined where one runs across.
 * With `plain`, the labels are the tags, without `B-` and `I-`.
 */
export function applySpans(
  text: string,
  sentences: readonly (readonly TextToken[])[],
  spans: readonly ShownPiece[],
  plain: boolean,
): CoveredWord[][] {
  const tagged: CoveredWord[][] = [];
  let next = 0;
  let previous: ShownPiece | undefined;
  for (const sentence of sentences) {
    let opensSentence = true;
    for (const token of sentence) {
      let end = token.start;
      do {
        const start = end;
        while (next < spans.length && spans[next]!.end <= start) next++;
        const ahead = spans[next];
        const span = ahead && ahead.start <= start ? ahead : undefined;
        end = Math.min(token.end, span?.end ?? ahead?.start ?? Infinity);
        const isWhole = start === token.start && end === token.end;
        const piece = isWhole ? token.text : text.slice(start, end);
        if (!isWhole && piece.trim() === '') continue;
        const continues = span !== undefined && span === previous;
        if (opensSentence && !continues) tagged.push([]);
        const label = span?.annotation.label;
        const tag = label === undefined ? OUTSIDE : plain ? label : tagFor(label, continues);
        const word: CoveredWord = { text: piece, tag, start, end, span: span?.annotation };
        if (isWhole && token.multiword) word.multiword = token.multiword;
        tagged.at(-1)!.push(word);
        opensSentence = false;
        previous = span;
      } while (end < token.end);
    }
  }
  return tagged;
}

/** The IOB2 tag for a span's label. Some projects' labels already begin with `B-` or `I-`. */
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
