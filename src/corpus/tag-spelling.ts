// Span tags as people spell them: B_PER, PER-B, b-per, and 0 for O.
import { sum } from '../base/numbers';
import { SPAN_SHARE } from './schemes';
import { isPrefixed, OUTSIDE, prefixed } from '../document/iob';

export interface Spelling {
  /** The type comes first, as in `PER-B`. */
  isSuffix: boolean;
  joiner: string;
  isSmall: boolean;
  outside: string;
}

const PREFIXED = /^(?<mark>[BIESLUM])(?:(?<joiner>[-_:.–])(?<type>.+))?$/isu;
const SUFFIXED = /^(?:(?<type>.+)(?<joiner>[-_:.–]))?(?<mark>[BIESLUM])$/isu;
const isOutside = (tag: string) => /^[Oo0]$/.test(tag);

function partsOf(tag: string, isSuffix: boolean) {
  const {
    mark,
    joiner = '-',
    type = '',
  } = (isSuffix ? SUFFIXED : PREFIXED).exec(tag)?.groups ?? {};
  return mark !== undefined && (type || /[BI]/i.test(mark)) ? { mark, joiner, type } : undefined;
}

export function usualTag(tag: string, { isSuffix }: Pick<Spelling, 'isSuffix'>): string {
  if (isOutside(tag)) return OUTSIDE;
  const parts = partsOf(tag, isSuffix);
  return parts ? prefixed(parts.mark.toUpperCase(), parts.type) : tag;
}

export function spelledTag(tag: string, { isSuffix, joiner, isSmall, outside }: Spelling): string {
  if (!isPrefixed(tag)) return tag === OUTSIDE ? outside : tag;
  const [mark, type] = [isSmall ? tag[0]!.toLowerCase() : tag[0]!, tag.slice(2)];
  return !type ? mark : isSuffix ? type + joiner + mark : mark + joiner + type;
}

/**
 * How tags that occur this often spell their spans. Undefined if they mark none, or are all spelled
 * as usual. With `areBare`, the tags are known to be types without marks.
 */
export function detectSpelling(
  counts: ReadonlyMap<string, number>,
  areBare = false,
): Spelling | undefined {
  const tags = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  const weightOf = (some: readonly string[]) => sum(some.map((tag) => counts.get(tag)!));
  const markedIf = (isSuffix: boolean) => tags.filter((tag) => partsOf(tag, isSuffix));
  const isSuffix = weightOf(markedIf(true)) > weightOf(markedIf(false));
  const [marked, outsides] = [markedIf(isSuffix), tags.filter(isOutside)];
  const has = (mark: string) => marked.some((tag) => usualTag(tag, { isSuffix }).startsWith(mark));
  const marksSpans =
    weightOf([...marked, ...outsides]) >= weightOf(tags) * SPAN_SHARE &&
    (outsides.length > 0 ? marked.length > 0 : has('B-') && (has('I-') || has('E-')));
  if (!(marksSpans || areBare) || tags.every((tag) => usualTag(tag, { isSuffix }) === tag))
    return undefined;
  const { mark = 'B', joiner = '-' } = partsOf(marked[0] ?? '', isSuffix) ?? {};
  return { isSuffix, joiner, isSmall: mark > 'Z', outside: outsides[0] ?? OUTSIDE };
}

export function spellingOf(tags: readonly string[]): Spelling | undefined {
  const counts = new Map<string, number>();
  for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return detectSpelling(counts);
}

/** The tags in their usual spelling, if they mark spans; otherwise as they are. */
export function usualTags(tags: readonly string[]): readonly string[] {
  const spelling = spellingOf(tags);
  return spelling ? tags.map((tag) => usualTag(tag, spelling)) : tags;
}
