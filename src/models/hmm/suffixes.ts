import { memoised } from '../../base/memo';
import { ratio, sum } from '../../base/numbers';
import { shapeOf } from '../../features/spelling';
import type { Lexicon } from './lexicon';
import type { Emitter } from './scorer';

const LONGEST_SUFFIX = 5;
// How many tokens' worth of evidence the broader guess counts for at each refinement.
const SHORTER_SUFFIX_WEIGHT = 8;
const GUESS_WEIGHT = 0.5;

/**
 * After TnT (Brants 2000): p(tag | ending) is learned from rare words, apart for each kind of
 * spelling, and refined letter by letter; then by the word in other cases; then by its own counts.
 * Bayes' rule turns that into e(word | tag), with an unseen word counted as seen once.
 */
export function suffixEmitter(lexicon: Lexicon, rareBelow: number): Emitter {
  const tagTotals = lexicon.amountsOf(lexicon.words.keys());
  const rare = [...lexicon.words.keys()].filter((id) => lexicon.total(id) < rareBelow);
  const total = sum(tagTotals);
  const overall = refine(
    tagTotals.map((count) => ratio(count, total)),
    lexicon.amountsOf(rare),
    1,
  );
  const lowered = lexicon.words.map((word) => word.toLowerCase());
  const byKind = groupIds(rare, (id) => kindOf(lexicon.words[id]!));

  /**
   * A node of the suffix tree. The key is a kind of spelling, then an ending. The tree grows as far
   * as words need it.
   */
  const nodeOf: (key: string) => SuffixNode = memoised(
    Math.ceil(2 ** 20 / lexicon.tagCount),
    (key: string) => {
      const depth = key.length - 1;
      const shorter = depth === 0 ? undefined : nodeOf(key[0]! + key.slice(2));
      const ids = (shorter ? shorter.longer.get(key[1]!) : byKind.get(key)) ?? [];
      return {
        guess: refine(shorter?.guess ?? overall, lexicon.amountsOf(ids), SHORTER_SUFFIX_WEIGHT),
        longer: groupIds(ids, (id) => lowered[id]!.at(-depth - 1) ?? ''),
      };
    },
  );

  return (word) => {
    const id = lexicon.idOf(word);
    const count = id === undefined ? 0 : lexicon.total(id);
    const own = lexicon.amountsOf(id === undefined ? [] : [id]);
    if (count >= rareBelow)
      return { scores: own.map((each, tag) => Math.log(ratio(each, tagTotals[tag]!))) };

    const lower = word.toLowerCase();
    let key = kindOf(word);
    while (
      key.length <= LONGEST_SUFFIX &&
      key.length <= lower.length &&
      nodeOf(key).longer.has(lower.at(-key.length)!)
    ) {
      key = key[0]! + lower.slice(-key.length);
    }
    const otherCases = new Set([lower, word.slice(0, 1).toUpperCase() + lower.slice(1)]);
    const relatives = [...otherCases].flatMap((other) =>
      other === word ? [] : (lexicon.idOf(other) ?? []),
    );
    const ofRelatives = lexicon.amountsOf(relatives);
    const guess = refine(nodeOf(key).guess, ofRelatives, Math.max(1, sum(ofRelatives) / 2));
    const scores = refine(guess, own, GUESS_WEIGHT).map((p, tag) =>
      Math.log(ratio(p * Math.max(1, count), tagTotals[tag]!)),
    );
    if (count > 0) return { scores };
    return {
      scores,
      as: key.length > 1 ? `an unseen word ending in -${key.slice(1)}` : 'an unseen word',
    };
  };
}

interface SuffixNode {
  guess: number[];
  /** The words with this ending, by the letter before it. */
  longer: Map<string, number[]>;
}

/** One character: capitalised, with digits, with letters, or none of these. */
function kindOf(word: string): string {
  const shape = shapeOf(word);
  return shape.startsWith('X') ? 'X' : shape.includes('d') ? 'd' : /[xXo]/.test(shape) ? 'x' : '.';
}

/** (counts + weight × guess) / (total + weight) */
function refine(guess: number[], counts: number[], weight: number): number[] {
  const total = sum(counts) + weight;
  return counts.map((count, tag) => (count + weight * guess[tag]!) / total);
}

function groupIds(ids: readonly number[], keyOf: (id: number) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const id of ids) {
    const key = keyOf(id);
    const group = groups.get(key);
    if (group) group.push(id);
    else groups.set(key, [id]);
  }
  return groups;
}
