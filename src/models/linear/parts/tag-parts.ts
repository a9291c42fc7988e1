import { piecesOf, type Split } from '../../../features/composite-tags';
import { NO_TAG, type Example } from '../../training';

/** Endings tell of several pieces at once, so the commonest tags have weights of their own too. */
const WHOLE_TAGS = 128;
/** The share of the log of a tag's count that is its bias. */
const BIAS = 0.25;

/** What a model has weights for in place of whole tags. A tag's score is the sum of its parts'. */
export interface TagParts {
  split: Split;
  /** Pieces of tags, and some whole tags, which begin with `=`. */
  names: readonly string[];
  /** For each tag, indexes into `names`. */
  ofTags: readonly (readonly number[])[];
  /** For each tag, a score that no word changes. Without it, rare mixtures of common parts would win. */
  biases: Float32Array;
}

/** The parts of `base`, whose tags are the first of `tags`, keep their places. */
export function partsFor(
  tags: readonly string[],
  split: Split,
  examples: readonly Example[],
  base?: TagParts,
): TagParts {
  const counts = new Int32Array(tags.length);
  for (const example of examples)
    for (const tag of example.tags) if (tag !== NO_TAG) counts[tag]!++;
  const commonest = [...counts.keys()].sort((a, b) => counts[b]! - counts[a]!).slice(0, WHOLE_TAGS);
  const indexes = new Map(base?.names.map((name, index) => [name, index]));
  const indexOf = (name: string): number => {
    if (!indexes.has(name)) indexes.set(name, indexes.size);
    return indexes.get(name)!;
  };
  const ofTags = tags.map((tag, index) => {
    const known = base?.ofTags[index];
    if (known) return known;
    const pieces = piecesOf(tag, split);
    const isWhole = pieces.length > 1 && (!!base || commonest.includes(index));
    return [...pieces, ...(isWhole ? [`=${tag}`] : [])].map(indexOf);
  });
  const biases = Float32Array.from(
    counts,
    (count, tag) => base?.biases[tag] ?? BIAS * Math.log(count + 1),
  );
  return { split, names: [...indexes.keys()], ofTags, biases };
}
