// Words that do not spell their token, as "de le" do not spell "du", all have that token's offsets.
// To be pointed at, tagged and stored, each needs a place of its own: a share of the token.
import type { Cutter, WordForm } from './segmentation';
import type { TextToken } from './tokens';

const charactersOf = (text: string) => text.match(/.\p{M}*/gsu) ?? [];

/**
 * The length of each word's share. A word takes the letters that it begins with, and the last one
 * the rest. The first always gets some; another may get none, but not two in a row while any are left.
 */
export function sharesOf(token: string, words: readonly string[]): number[] {
  const left = charactersOf(token);
  let previous = 0;
  return words.map((word, index) => {
    const own = charactersOf(word.replaceAll('_', '').toLowerCase());
    let count = 0;
    while (count + 1 < left.length && left[count]!.toLowerCase() === own[count]) count++;
    if (index + 1 === words.length) count = left.length;
    previous = count > 0 || previous > 0 ? count : 1;
    return left.splice(0, previous).join('').length;
  });
}

/** Wraps a cutter so that no two of its words overlap. */
export function inShares(cutter: Cutter): Cutter {
  return (text) => {
    const cuts = cutter(text);
    const { starts, ends, forms } = cuts;
    for (const [first, { multiword }] of forms ?? []) {
      if (!multiword || starts[first + 1] !== starts[first]) continue;
      const words = Array.from(
        { length: multiword.count },
        (_, at) => forms!.get(first + at)!.text,
      );
      let end = starts[first]!;
      sharesOf(multiword.text, words).forEach((length, at) => {
        starts[first + at] = end;
        ends[first + at] = end += length;
      });
    }
    return cuts;
  };
}

/** The runs of words, as half-open indexes, that stand for a token which they do not spell. */
export function contractionsIn(words: readonly WordForm[]): { start: number; end: number }[] {
  const found: { start: number; end: number }[] = [];
  words.forEach(({ multiword }, start) => {
    if (!multiword) return;
    const own = words.slice(start, start + multiword.count);
    if (own.map(({ text }) => text).join('') !== multiword.text)
      found.push({ start, end: start + own.length });
  });
  return found;
}

/** Undoes the sharing, for output. */
export function withWholeOffsets<Word extends TextToken>(words: readonly Word[]): Word[] {
  const whole = [...words];
  for (const run of contractionsIn(words)) {
    const [{ start }, { end }] = [words[run.start]!, words[run.end - 1]!];
    for (let at = run.start; at < run.end; at++) whole[at] = { ...words[at]!, start, end };
  }
  return whole;
}
