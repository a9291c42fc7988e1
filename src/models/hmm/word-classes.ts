import { ratio } from '../../base/numbers';
import { normalise, wordClassOf } from '../../features/spelling';
import { NO_TAG, type Example } from '../training';
import type { Lexicon, LexiconBuilder } from './lexicon';
import type { Emitter } from './scorer';

/** No word begins with this. */
const CLASS_MARK = '\0';

/** Counts each word as itself, or as its class if it is rare. */
export function countWithClasses(
  lexicon: LexiconBuilder,
  examples: readonly Example[],
  rareBelow: number,
): void {
  const spelled = examples.map(({ words }) => words.map(normalise));
  const counts = new Map<string, number>();
  for (const words of spelled)
    for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  examples.forEach(({ tags }, sentence) => {
    spelled[sentence]!.forEach((word, position) => {
      const symbol =
        counts.get(word)! < rareBelow ? CLASS_MARK + wordClassOf(word, position === 0) : word;
      if (tags[position] !== NO_TAG) lexicon.add(symbol, tags[position]!, 1);
    });
  });
}

/**
 * Emissions by word class: e(x | y) = count(y, x) / count(y). A class that was never seen counts as
 * any rare word.
 */
export function classEmitter(lexicon: Lexicon): Emitter {
  const ids = [...lexicon.words.keys()];
  const tagTotals = lexicon.amountsOf(ids);
  const classes = ids.filter((id) => lexicon.words[id]!.startsWith(CLASS_MARK));
  const scoresOf = (symbols: number[]) =>
    lexicon.amountsOf(symbols).map((count, tag) => Math.log(ratio(count, tagTotals[tag]!)));
  return (word, isFirst) => {
    const id = lexicon.idOf(word);
    if (id !== undefined) return { scores: scoresOf([id]) };
    const wordClass = wordClassOf(word, isFirst);
    const classId = lexicon.idOf(CLASS_MARK + wordClass);
    if (classId !== undefined)
      return { scores: scoresOf([classId]), as: `a word of class ${wordClass}` };
    return { scores: scoresOf(classes.length > 0 ? classes : ids), as: 'a rare word' };
  };
}
