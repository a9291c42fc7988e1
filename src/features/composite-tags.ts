// Tags that are made of pieces: `Case=Nom|Number=Sing`, `subst:sg:nom:m1` or `NNFS1-----A----`.
import { areFeatures } from '../corpus/feats';

export const SPLITS = ['separated', 'positional'] as const;
export type Split = (typeof SPLITS)[number];

const SEPARATOR = /(?<=.)[|:.;](?=.)/;
/** Shorter tags, such as the Penn Treebank's, are abbreviations and not rows of values. */
const SHORTEST_POSITIONAL = 4;

/** A piece of a positional tag names its place, as in `5:N`. A dash there says nothing. */
export function piecesOf(tag: string, split: Split): string[] {
  if (split === 'separated') return [...new Set(tag.split(areFeatures([tag]) ? '|' : SEPARATOR))];
  return Array.from(tag).flatMap((value, at) =>
    value === '-' && at > 0 ? [] : `${at + 1}:${value}`,
  );
}

/** How most of the tags come apart, if they do. */
export function splitOf(tags: readonly string[]): Split | undefined {
  const isMost = (some: readonly string[]) => some.length > 0.7 * tags.length;
  if (areFeatures(tags) || isMost(tags.filter((tag) => SEPARATOR.test(tag)))) return 'separated';
  // The first letter is the part of speech, which decides how many places follow.
  const shapeOf = (tag: string) => `${tag[0]}${tag.length}`;
  const counts = new Map<string, number>();
  for (const tag of tags)
    for (const key of [tag[0]!, shapeOf(tag)]) counts.set(key, (counts.get(key) ?? 0) + 1);
  const isRegular = (tag: string) =>
    tag.length >= SHORTEST_POSITIONAL && 3 * counts.get(shapeOf(tag))! >= counts.get(tag[0]!)!;
  return isMost(tags.filter(isRegular)) ? 'positional' : undefined;
}
