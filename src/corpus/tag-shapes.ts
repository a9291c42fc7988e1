import { share } from './format';
import { UNTAGGED } from './sentence';
import { OUTSIDE } from '../document/iob';
import { usualTags } from './tag-spelling';

type Pairs = readonly (readonly [word: string, tag: string])[];

const words = (list: string) => new Set(list.split(' '));

export const UNIVERSAL_TAGS: ReadonlySet<string> = words(
  'ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X',
);
/** Penn's and Brown's commonest tags, as far as they are not also English words. */
const PENN_TAG =
  /^(?:NNP?S?|NPS?|VB[DGNPZ]?|JJ[RS]?|RB[RS]?|DT|PRP\$?|PPS{1,2}|CC|CD|MD|UH|WDT)(?:-[A-Z]{2})?$/i;

const isSpanTag = (tag: string) => tag === OUTSIDE || /^[BIESLUM]-\p{L}/u.test(tag);

/** Whether nearly all of the values are span tags, however they are spelled. */
export function areSpanTags(values: readonly unknown[]): boolean {
  if (!values.every((value) => typeof value === 'string')) return false;
  return share(usualTags(values), (tag) => isSpanTag(tag) || /^[BI]$/.test(tag)) >= 0.8;
}

/** The share of the tags that are Penn's, universal or span tags. */
export function familiarShare(pairs: Pairs): number {
  const tags = usualTags(pairs.map(([, tag]) => tag));
  return share(
    pairs.map(([word], at) => [word, tags[at]!] as const),
    isFamiliar,
  );
}

function isFamiliar([word, tag]: readonly [string, string]): boolean {
  if (tag === UNTAGGED) return !word.startsWith(UNTAGGED);
  if (/^[.,:]$/.test(tag)) return !/[\p{L}\p{N}]/u.test(word);
  if (tag === OUTSIDE) return word !== 'I';
  return (
    PENN_TAG.test(tag) ||
    /^(?:[BI]-\p{L}{2}|[BIESLU]-\p{Lu}(?!\p{Ll}))/u.test(tag) ||
    (tag.length > 1 && UNIVERSAL_TAGS.has(tag.toUpperCase()))
  );
}

/** Whether the pairs' first parts look like words, and not like paths, addresses or settings. */
export const areWords = (pairs: Pairs) =>
  share(pairs, ([word]) => word.length > 30 || /.[/=_].|^\/./.test(word)) < 0.4;

/**
 * Whether these are words with their tags, rather than prose that happens to come in pairs.
 * Tags are familiar, or capitals beside ordinary words, or, given `enough` pairs, far fewer than
 * the words.
 */
export function looksTagged(pairs: Pairs, enough = 6): boolean {
  if (familiarShare(pairs) >= (pairs.length < 12 ? 0.4 : 0.25)) return true;
  if (!areWords(pairs)) return false;
  const tags = pairs.map(([, tag]) => tag);
  const isCapitals = (tag: string) => /^\p{Lu}[^\p{Ll}]*$/u.test(tag) && !/^[IVX]{2,}$/.test(tag);
  const inSmallLetters = share(
    pairs,
    ([word]) => /[\p{Ll}\p{Lo}]/u.test(word) && !/\p{Lu}/u.test(word),
  );
  if (pairs.length >= 2 && share(tags, isCapitals) >= 0.6 && inSmallLetters >= 0.3) return true;
  // Numbered labels: most words are outside, and have the number 0.
  const isNumbered =
    tags.every((tag) => /^\d\d?$/.test(tag)) && share(tags, (tag) => tag === '0') >= 0.4;
  if (isNumbered && pairs.length >= enough && inSmallLetters >= 0.2) return true;
  if (share(tags, (tag) => /^\p{L}[\p{L}\p{M}\d$*+:=|_-]*$/u.test(tag)) < 0.5) return false;
  if (pairs.length >= 3 && share(tags, (tag) => /^[a-z]\W?$|^\W$/.test(tag)) >= 0.8) return true;
  const tagCount = new Set(tags).size;
  const wordCount = new Set(pairs.map(([word]) => word)).size;
  return pairs.length >= enough && tagCount > 1 && tagCount <= wordCount * 0.6;
}
