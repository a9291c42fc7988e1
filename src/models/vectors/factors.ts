import { isSpanTagSet } from '../../document/iob';
import { RECIPE } from './recipe';

/** A row of weights that several tags share. It reads the vector of the word at `offset`. */
export interface Factor {
  offset: number;
  tags: number[];
  /** The factor's learning rate, relative to the others. */
  pace: number;
}

/**
 * A span's tag is its type plus its position (B, I or O), so every span, of whatever type, teaches
 * where spans begin and end. The neighbours have a say in the position only.
 */
export function factorsOf(tags: readonly string[]): Factor[] {
  const groups = (keyOf: (tag: string) => string, offset: number, pace: number): Factor[] =>
    [...new Set(tags.map(keyOf))].map((key) => ({
      offset,
      tags: [...tags.keys()].filter((tag) => keyOf(tags[tag]!) === key),
      pace,
    }));
  if (!isSpanTagSet(tags)) return groups(String, 0, 1);
  const [typeOf, positionOf] = [(tag: string) => tag.slice(2), (tag: string) => tag.charAt(0)];
  return [
    ...groups(typeOf, 0, 1),
    ...groups(positionOf, 0, 1),
    ...[-1, 1].flatMap((offset) => groups(positionOf, offset, RECIPE.neighbourPace)),
  ];
}
