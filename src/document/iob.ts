/** Tokens `start` up to but not including `end`. Bare `B` and `I` tags give the type ''. */
export interface Span {
  start: number;
  end: number;
  type: string;
}

export const OUTSIDE = 'O';

/** The spans that IOB or BIOES tags mark, by conlleval's rules. An untagged token is outside. */
export function spansOf(tags: readonly (string | undefined)[]): Span[] {
  const spans: Span[] = [];
  let open: Span | undefined;
  tags.forEach((tag, index) => {
    if (tag === undefined || !isPrefixed(tag)) {
      open = undefined;
      return;
    }
    const type = tag.slice(2);
    if (open?.type === type && !opensSpan(tag)) open.end = index + 1;
    else spans.push((open = { start: index, end: index + 1, type }));
    if (closesSpan(tag)) open = undefined;
  });
  return spans;
}

/** Whether these are IOB tags: at least one marks a span, and all others are `O`. */
export function isSpanTagSet(tags: Iterable<string>): boolean {
  const marks = [...new Set(tags)].filter((tag) => tag !== OUTSIDE);
  if (marks.length === 0) return false;
  if (marks.every((tag) => /^[BI]-./su.test(tag))) return true;
  return marks.includes('B') && marks.every((tag) => tag === 'B' || tag === 'I');
}

export function iob2Of(spans: readonly Span[], length: number): string[] {
  const tags = new Array<string>(length).fill(OUTSIDE);
  for (const { start, end, type } of spans) {
    tags.fill(prefixed('I', type), start, end);
    tags[start] = prefixed('B', type);
  }
  return tags;
}

export const prefixed = (prefix: string, type: string) => (type ? `${prefix}-${type}` : prefix);
export const isPrefixed = (tag: string) => /^(?:[BIESLUM]-.|[BI]$)/su.test(tag);
export const opensSpan = (tag: string) => 'BSU'.includes(tag.charAt(0));
export const closesSpan = (tag: string) => 'ELSU'.includes(tag.charAt(0));

/** O, and then each label's B- and I- tag. */
export const spanTagsOf = (labels: readonly string[]): string[] => [
  OUTSIDE,
  ...labels.flatMap((label) => [`B-${label}`, `I-${label}`]),
];
