// Morphological features, as CoNLL-U's FEATS column has them: `Case=Nom|Number=Sing`.
import { UNTAGGED } from './sentence';

/** The tag of a word that has no features. CoNLL-U writes `_`, which elsewhere means no tag at all. */
export const NO_FEATURES = '∅';

const [UPOS, FEATS] = [3, 5];
const FEATURES = /^[^\s=|]+=[^\s=|]+(?:\|[^\s=|]+=[^\s=|]+)*$/;

export function areFeatures(tags: readonly string[]): boolean {
  return tags.length > 0 && tags.every((tag) => tag === NO_FEATURES || FEATURES.test(tag));
}

/** The tag in a row's column, from 0. A blank FEATS is one if the word has its part of speech. */
export function tagOfCell(
  column: number,
  cellAt: (column: number) => string | undefined,
): string | undefined {
  const cell = cellAt(column) ?? UNTAGGED;
  if (cell !== UNTAGGED) return cell;
  return column === FEATS && (cellAt(UPOS) ?? UNTAGGED) !== UNTAGGED ? NO_FEATURES : undefined;
}

export const cellOfTag = (column: number, tag: string | undefined): string =>
  tag === undefined || (column === FEATS && tag === NO_FEATURES) ? UNTAGGED : tag;

export function featuresOf(tag: string): Map<string, string> {
  const pairs = tag === NO_FEATURES ? [] : tag.split('|').map((pair) => pair.split('='));
  return new Map(pairs.map(([name = '', value = '']) => [name, value]));
}

/**
 * The tag with some features changed, as in `Case=Gen Number=Plur`; `Case=` takes one away.
 * Undefined if `changes` is nothing of the kind.
 */
export function withFeatures(tag: string, changes: string): string | undefined {
  const features = featuresOf(tag);
  for (const change of changes.trim().split(/[\s|]+/)) {
    const [, name, value] = /^([a-z][\w[\]]*)=([\w,]*)$/i.exec(change) ?? [];
    if (name === undefined) return undefined;
    const capitalised = (text: string) => text.replace(/(?<=^|,)[a-z]/g, (c) => c.toUpperCase());
    const known = [...features.keys()].find((each) => each.toLowerCase() === name.toLowerCase());
    if (value) features.set(known ?? capitalised(name), capitalised(value));
    else features.delete(known ?? name);
  }
  // Universal Dependencies sorts them by name, whatever its case.
  const sorted = [...features].sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  return sorted.map((pair) => pair.join('=')).join('|') || NO_FEATURES;
}
