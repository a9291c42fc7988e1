import { share } from './formats/format';
import { UNTAGGED } from './sentence';
import { OUTSIDE } from './spans';

const words = (list: string) => new Set(list.split(' '));

export const UNIVERSAL_TAGS: ReadonlySet<string> = words(
  'ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X',
);
/** Penn's and Brown's commonest tags, as far as they are not also English words. */
const PENN_TAG =
  /^(?:NNP?S?|NPS?|VB[DGNPZ]?|JJ[RS]?|RB[RS]?|DT|PRP\$?|PPS{1,2}|CC|CD|MD|UH|WDT)(?:-[A-Z]{2})?$/i;

export const isSpanTag = (tag: string) => tag === OUTSIDE || /^[BIESLUM]-\p{L}/u.test(tag);

function isFamiliar([word, tag]: readonly [string, string]): boolean {
  if (tag === UNTAGGED) return !word.startsWith(UNTAGGED);
  if (/^[.,:]$/.test(tag)) return !/[\p{L}\p{N}]/u.test(word);
  if (tag === OUTSIDE) return word !== 'I';
  return (
    PENN_TAG.test(tag) ||
    /^[BIESLU]-\p{Lu}/u.test(tag) ||
    (tag.length > 1 && UNIVERSAL_TAGS.has(tag.toUpperCase()))
  );
}

/**
 * Whether these are words with their tags, rather than prose that happens to come in pairs.
 * Tags are familiar, or capitals beside ordinary words, or, given `enough` pairs, far fewer than
 * the words.
 */
export function looksTagged(
  pairs: readonly (readonly [word: string, tag: string])[],
  enough = 6,
): boolean {
  if (share(pairs, isFamiliar) >= (pairs.length < 12 ? 0.4 : 0.25)) return true;
  const tags = pairs.map(([, tag]) => tag);
  const isCapitals = (tag: string) => /^\p{Lu}[^\p{Ll}]*$/u.test(tag) && !/^[IVX]{2,}$/.test(tag);
  const inSmallLetters = share(
    pairs,
    ([word]) => /[\p{Ll}\p{Lo}]/u.test(word) && !/\p{Lu}/u.test(word),
  );
  if (pairs.length >= 2 && share(tags, isCapitals) >= 0.6 && inSmallLetters >= 0.3) return true;
  if (share(tags, (tag) => /^\p{L}[\p{L}\p{M}\d$*+:=|_-]*$/u.test(tag)) < 0.5) return false;
  if (pairs.length >= 3 && share(tags, (tag) => /^[a-z]\W?$|^\W$/.test(tag)) >= 0.8) return true;
  const tagCount = new Set(tags).size;
  const wordCount = new Set(pairs.map(([word]) => word)).size;
  return pairs.length >= enough && tagCount > 1 && tagCount <= wordCount * 0.6;
}
