// The HMM of the textbooks: first order, and every probability is one count divided by another.
import { ratio } from '../../base/numbers';
import { normalise } from '../../features/spelling';
import { BOUNDARY } from '../../lattice/lattice';
import type { Counts, Scorer } from '../model';
import { arrayOf, expectIntact, type Parameters } from '../parameters';
import type { Lexicon } from './lexicon';
import { hmmScorer, type Emitter } from './scorer';
import { transitionsOf } from './transitions';

/** A row for each tag and the start, and a column for each tag and STOP. */
function countPairs(parameters: Parameters, tagCount: number) {
  const span = tagCount + 1;
  const counts = arrayOf(parameters, 'trigramCounts', 'f32');
  const trigrams = arrayOf(parameters, 'trigrams', 'u16', 3 * counts.length);
  const [pairs, totals] = [new Float64Array(span ** 2), new Float64Array(span)];
  counts.forEach((count, index) => {
    const [previous, tag] = [trigrams[3 * index + 1]!, trigrams[3 * index + 2]!];
    expectIntact(tag < span && count > 0, 'transitions');
    // What follows an untagged word is in no pair.
    if (previous >= span) return;
    pairs[previous * span + tag]! += count;
    totals[previous]! += count;
  });
  return { pairs, totals };
}

export function plainScorer(lexicon: Lexicon, parameters: Parameters): Scorer {
  const { tagCount } = lexicon;
  const span = tagCount + 1;
  const { pairs, totals } = countPairs(parameters, tagCount);
  const tagTotals = lexicon.amountsOf(lexicon.words.keys());
  const countsOfWord = (spelled: string): number[] | undefined => {
    const id = lexicon.idOf(spelled);
    return id === undefined ? undefined : lexicon.amountsOf([id]);
  };

  // By its counts an unseen word would rule out every path. So it is left out of the product.
  const emit: Emitter = (word) => {
    const scores = countsOfWord(word)?.map((count, tag) => Math.log(ratio(count, tagTotals[tag]!)));
    return scores ? { scores } : { scores: new Float64Array(tagCount), as: 'an unseen word' };
  };
  const symbol = (tag: number): number => (tag === BOUNDARY ? tagCount : tag);
  const counts: Counts = {
    transition: (previous, tag) => ({
      count: pairs[symbol(previous) * span + symbol(tag)]!,
      total: totals[symbol(previous)]!,
    }),
    emission: (tag, word) => ({
      count: countsOfWord(normalise(word))?.[tag] ?? 0,
      total: tagTotals[tag]!,
    }),
    hasSeen: (word) => lexicon.idOf(normalise(word)) !== undefined,
  };
  const table = pairs.map((count, at) => ratio(count, totals[Math.floor(at / span)]!));
  return { ...hmmScorer(tagCount, transitionsOf(table, tagCount), emit), counts };
}
