// What a sentence has beside its tags and spans: confirmed syntax, and other models' suggestions.
import { type Range, sameRange } from '../../base/range';
import { wordsIn } from '../../document/projection';
import { type Guess, SUGGESTED, SYNTAX_LAYERS, type SyntaxPin } from '../../document/sentence';
import type { Placed } from '../store/resolve';

/**
 * A lemma, arc or role as a pin. Undefined for other annotations, and for one that has lost a word
 * or leaves its sentence.
 */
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

export function guessOf(words: readonly Range[], { row, label, at }: Placed): Guess | undefined {
  const covered = row.layer === SUGGESTED && at[0] && wordsIn(words, at[0]);
  const p = row.value === undefined ? undefined : Number(row.value);
  return covered ? { ...covered, label, p, source: row.by?.replace(/^.*, from /, '') } : undefined;
}
