import { type Range, sameRange } from '../../base/range';
import { wordsIn } from '../../document/projection';
import { SYNTAX_LAYERS, type SyntaxPin } from '../../document/sentence';
import type { Placed } from '../store/resolve';

/** Undefined for any other annotation, and for one that has lost a word or reaches into another sentence. */
export function syntaxPinOf(
  words: readonly Range[],
  { row, label, at }: Placed,
): SyntaxPin | undefined {
  const layer = SYNTAX_LAYERS.find((each) => each === row.layer);
  if (!layer) return undefined;
  const covered = at.flatMap((piece) => {
    const word = words.findIndex((each) => sameRange(each, piece));
    return word < 0 ? (wordsIn(words, piece) ?? []) : { start: word, end: word + 1 };
  });
  return covered.length === row.at!.length ? { layer, label, at: covered } : undefined;
}
