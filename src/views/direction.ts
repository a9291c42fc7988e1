// VS Code cuts a line into pieces wherever text changes its colour or has a label, and lays the
// pieces out from left to right. Words that run the other way must therefore stay in one piece.
import type { Range } from '../base/range';
import type { Mark } from './marks';

export type Direction = 'ltr' | 'rtl';

/** The blocks of Hebrew, Arabic and their kin, and the controls that begin such text. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** Figures and marks after such a word are ordered with it. */
const TURNED = new RegExp(`${RIGHT_TO_LEFT.source}(?:.*${RIGHT_TO_LEFT.source})?\\P{L}*`, 'su');

/** The part of a line that is not shown in the order of its characters. */
export function turnedStretchOf(line: string, offset: number): Range | undefined {
  const match = TURNED.exec(line);
  const start = offset + (match?.index ?? 0);
  return match ? { start, end: start + match[0].trimEnd().length } : undefined;
}

/**
 * A paragraph's direction, by most of its letters, since it may well begin with a name in Latin
 * ones.
 */
export function directionOf(text: string): Direction {
  const letters = text.match(/\p{L}/gu) ?? [];
  const turned = letters.filter((letter) => RIGHT_TO_LEFT.test(letter));
  return 2 * turned.length > letters.length ? 'rtl' : 'ltr';
}

/** Marks in the stretches lose their labels, and become ones that are drawn behind the text. */
export function keepingOrder(marks: readonly Mark[], turned: readonly Range[]): readonly Mark[] {
  if (turned.length === 0) return marks;
  const doubted = new Set(marks.flatMap(({ style, start }) => (style === 'doubt' ? start : [])));
  return marks.flatMap((mark): Mark | [] => {
    const { start, end, style, color } = mark;
    if (style === 'lines' || !turned.some((each) => start < each.end && end > each.start))
      return mark;
    if (style === 'spans' || style === 'inner') return { start, end, style, color };
    if (style !== 'words') return [];
    return { start, end, style: doubted.has(start) ? 'ruledDoubt' : 'ruled', color };
  });
}

/**
 * The direction of each word of a paragraph, as Unicode's algorithm finds it for characters: a figure
 * goes with the words before it, and a mark with its neighbours if they agree.
 */
export function directionsOf(
  words: readonly { text: string; isJoined: boolean }[],
  paragraph: Direction,
): Direction[] {
  const isFigure = (at: number) => /^\P{L}*\p{N}\P{L}*$/u.test(words[at]?.text ?? '');
  // As in 12:30, which reads from the left in any script.
  const linksFigures = (at: number) =>
    /^[.,:/+-]$/.test(words[at]?.text ?? '') &&
    [at - 1, at + 1].every(isFigure) &&
    [at, at + 1].every((each) => words[each]!.isJoined);
  let last = paragraph;
  const strong = words.map(({ text }, at): Direction | undefined => {
    if (/\p{L}/u.test(text)) return (last = directionOf(text));
    if (linksFigures(at) || linksFigures(at - 1) || linksFigures(at + 1)) return 'ltr';
    return isFigure(at) ? last : undefined;
  });
  pairBrackets(words, strong, paragraph);
  const following: Direction[] = [];
  for (let at = words.length - 1; at >= 0; at--)
    following[at] = strong[at] ?? following[at + 1] ?? paragraph;
  last = paragraph;
  return strong.map((own, at) => (own ? (last = own) : last === following[at] ? last : paragraph));
}

/** Both brackets of a pair run one way: against the paragraph only if all within and the word before do. */
function pairBrackets(
  words: readonly { text: string }[],
  strong: (Direction | undefined)[],
  paragraph: Direction,
): void {
  const open: number[] = [];
  words.forEach(({ text }, end) => {
    if (/^[([{]$/.test(text)) open.push(end);
    const start = /^[)\]}]$/.test(text) ? open.pop() : undefined;
    if (start === undefined) return;
    const within = strong.slice(start, end).filter(Boolean);
    if (within.length === 0) return;
    const before = strong.slice(0, start).findLast(Boolean) ?? paragraph;
    strong[start] = strong[end] = within.includes(paragraph) ? paragraph : before;
  });
}
