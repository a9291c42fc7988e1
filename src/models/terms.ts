// A span that was confirmed is suggested wherever its words recur, unless it was rejected in a like
// context. So is a term of the user's list, until it is rejected. Stored models depend on these keys and scores.
import { argMax } from '../base/numbers';
import { OUTSIDE, spansOf } from '../document/iob';
import { hashText } from '../features/hash';
import { normalise } from '../features/spelling';
import { TERM_LIST, type WordList } from '../features/word-list';
import { withAddedScores } from './added-scores';
import { storedLists } from './linear/stored';
import type { ModelInfo, Scorer, SentenceInput } from './model';
import { arrayOf, expectIntact, type Parameters } from './parameters';
import type { Example } from './training';

/** The places around a term that make up its context, and what a like word at each counts. */
const CONTEXT = [
  { offset: -2, weight: 1 },
  { offset: -1, weight: 2 },
  { offset: 1, weight: 2 },
  { offset: 2, weight: 1 },
];
/** A row: the term's key and length, its B- tag or REJECTED, then its context's hashes. */
const ROW = 3 + CONTEXT.length;
const REJECTED = -1;
export const TERM_LABEL = 'confirmed elsewhere';
const LONGEST_TERM = 12;
/**
 * By how much a term's tags are made to lead O, and any other type. A listed term leads all tags by
 * the first.
 */
const [OVER_OUTSIDE, OVER_OTHERS] = [6, 2];

interface Verdict {
  tag: number;
  context: number[];
}

type Terms = Map<number, Verdict[]>;

const keyOf = (words: readonly string[]): number => hashText(normalise(words.join(' ')));
const lowered = (words: readonly string[]): string[] => words.map((word) => word.toLowerCase());

function contextOf(words: readonly string[], start: number, end: number): number[] {
  return CONTEXT.map(({ offset }) =>
    hashText(words[offset < 0 ? start + offset : end - 1 + offset]?.toLowerCase() ?? ''),
  );
}

/** Gives the keys of the runs of 1 to `most` words from a start, as `keyOf` would, in one pass. */
function keysOf(words: readonly string[], most: number): (start: number) => number[] {
  const forms = words.map(normalise);
  const [text, offsets] = [forms.join(' '), [0]];
  for (const form of forms) offsets.push(offsets.at(-1)! + form.length + 1);
  return (start) => {
    const keys = [hashText(forms[start]!)];
    for (let at = start + 1; at < words.length && keys.length < most; at++)
      keys.push(hashText(text, offsets[at]! - 1, offsets[at + 1]! - 1, keys.at(-1)));
    return keys;
  };
}

/**
 * The terms in a sentence: the longest first, and none inside another. A term in lower case matches
 * in any case.
 */
function* matchesIn(words: readonly string[], terms: Terms, lengths: readonly number[]) {
  const [longest = 0] = lengths;
  const [writtenFrom, loweredFrom] = [keysOf(words, longest), keysOf(lowered(words), longest)];
  for (let start = 0; start < words.length; start++) {
    const [written, inLowerCase] = [writtenFrom(start), loweredFrom(start)];
    for (const length of lengths) {
      if (start + length > words.length) continue;
      const [own, lower] = [written[length - 1]!, inLowerCase[length - 1]!];
      const key = own === lower || terms.has(own) ? own : lower;
      if (!terms.has(key)) continue;
      yield { key, start, end: start + length, context: contextOf(words, start, start + length) };
      start += length - 1;
      break;
    }
  }
}

function termsIn(rows: ArrayLike<number>): { terms: Terms; lengths: number[] } {
  const [terms, lengths] = [new Map<number, Verdict[]>(), new Set<number>()];
  for (let at = 0; at < rows.length; at += ROW) {
    const verdict = { tag: rows[at + 2]!, context: CONTEXT.map((_, i) => rows[at + 3 + i]!) };
    if (!terms.get(rows[at]!)?.push(verdict)) terms.set(rows[at]!, [verdict]);
    lengths.add(rows[at + 1]!);
  }
  return { terms, lengths: [...lengths].sort((a, b) => b - a) };
}

/** The matches of the user's own list, each with its B- tag. */
function listedIn(words: readonly string[], list: WordList | undefined, tags: readonly string[]) {
  return spansOf(list?.markPhrases(words) ?? []).map(({ start, end, type }) => ({
    key: keyOf(lowered(words.slice(start, end))),
    start,
    end,
    tag: tags.indexOf(`B-${type}`),
  }));
}

/** The B- tags whose listed terms have been right at least half of the time, and rows for those rejected. */
function judgeListed(list: WordList, examples: readonly Example[], tags: readonly string[]) {
  const lead = tags.map(() => 1);
  const rejected = examples.flatMap(({ words, tags: own }) =>
    listedIn(words, list, tags).flatMap(({ key, start, end, tag }) => {
      const given = own.slice(start, end).map((each) => tags[each]);
      if (given.includes(undefined)) return [];
      lead[tag]! += own[start] === tag ? 1 : -1;
      return given.every((each) => each === OUTSIDE)
        ? [[key, end - start, REJECTED, ...contextOf(words, start, end)]]
        : [];
    }),
  );
  return {
    held: tags.flatMap((tag, at) => (tag.startsWith('B') && lead[at]! >= 0 ? at : [])),
    rejected,
  };
}

/** Adds the examples' spans to a model, and the places where their words are marked as no span. */
export function storeTerms(
  parameters: Parameters,
  examples: readonly Example[],
  tags: readonly string[],
  earlier: Iterable<number> = [],
  list?: WordList,
): Parameters {
  const spans = examples.flatMap(({ words, tags: own }) =>
    spansOf(own.map((tag) => tags[tag]))
      .map(({ start, end }) => ({ words, start, end, tag: own[start]! }))
      .filter(({ start, end, tag }) => end - start <= LONGEST_TERM && tags[tag]!.startsWith('B')),
  );
  // A sentence's first capital is no part of a term whose label is mostly written without one.
  const lowerVotes = tags.map(() => 0);
  for (const { words, start, tag } of spans)
    if (start > 0) lowerVotes[tag]! += /^\p{Ll}/u.test(words[start]!) ? 1 : -1;
  const rows = [...earlier];
  for (const { words, start, end, tag } of spans) {
    const phrase = words.slice(start, end);
    const isPlain =
      start === 0 && lowerVotes[tag]! > 0 && /^\p{Lu}\p{Ll}\P{Lu}*$/u.test(phrase.join(' '));
    rows.push(
      keyOf(isPlain ? lowered(phrase) : phrase),
      end - start,
      tag,
      ...contextOf(words, start, end),
    );
  }
  const { terms, lengths } = termsIn(rows);
  for (const { words, tags: own } of examples) {
    for (const { key, start, end, context } of matchesIn(words, terms, lengths)) {
      if (own.slice(start, end).every((tag) => tags[tag] === OUTSIDE))
        rows.push(key, end - start, REJECTED, ...context);
    }
  }
  const { held, rejected = [] } = list ? judgeListed(list, examples, tags) : {};
  for (const row of rejected) if (!terms.has(row[0]!)) rows.push(...row);
  const listed = held && { listed: Int32Array.from(held) };
  return {
    ...parameters,
    arrays: { ...parameters.arrays, terms: Int32Array.from(rows), ...listed },
  };
}

/** The verdicts in the most alike contexts decide, by their majority. A draw counts as confirmed. */
function tagFor(verdicts: readonly Verdict[], context: readonly number[]): number {
  const likenessOf = (verdict: Verdict) =>
    CONTEXT.reduce(
      (sum, { weight }, at) => sum + (verdict.context[at] === context[at] ? weight : 0),
      0,
    );
  const most = verdicts.reduce((best, verdict) => Math.max(best, likenessOf(verdict)), 0);
  const votes = new Map<number, number>();
  for (const verdict of verdicts) {
    if (likenessOf(verdict) === most) votes.set(verdict.tag, (votes.get(verdict.tag) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]![0];
}

/** Holds a scorer to the terms that are stored with it, if there are any. */
export function withTerms(scorer: Scorer, { tags }: ModelInfo, parameters: Parameters): Scorer {
  if (!parameters.arrays.terms) return scorer;
  const rows = arrayOf(parameters, 'terms', 'i32');
  const { terms, lengths } = termsIn(rows);
  const outside = tags.indexOf(OUTSIDE);
  const isSound = ({ tag }: Verdict) => tag === REJECTED || tags[tag]?.startsWith('B');
  const areSound =
    [...terms.values()].flat().every(isSound) && lengths.every((length) => length > 0);
  expectIntact(rows.length % ROW === 0 && outside >= 0 && areSound, 'terms');

  const held = parameters.arrays.listed && arrayOf(parameters, 'listed', 'i32');
  const list = held && storedLists(parameters).get(TERM_LIST);
  const heldIn = (words: readonly string[]) => {
    const judged = Array.from(matchesIn(words, terms, lengths), ({ key, start, end, context }) => {
      return { start, end, tag: tagFor(terms.get(key)!, context) };
    });
    const isOpen = ({ start, end, tag }: (typeof judged)[number]) =>
      held!.includes(tag) && !judged.some((each) => each.start <= start && each.end >= end);
    const listed = listedIn(words, list, tags).filter(isOpen);
    return [...judged, ...listed].map((each, at) => ({ ...each, isListed: at >= judged.length }));
  };

  // Only O and rival types are held back, so a term can still be part of a longer span,
  // and that span has the type that the model gives it.
  const addedScoresOf = ({ words }: SentenceInput, scores: ArrayLike<number>): Float32Array => {
    const lifts = new Float32Array(words.length * tags.length);
    for (const { start, end, tag: first, isListed } of heldIn(words)) {
      const goesOn =
        end < words.length && tags[argMax(scores, end * tags.length, tags.length)]!.startsWith('I');
      for (let word = start; first !== REJECTED && word < end; word++) {
        const own = word === start ? first : tags.indexOf(`I${tags[first]!.slice(1)}`);
        if (own < 0) break;
        const row = word * tags.length;
        const gapTo = (tag: number) => scores[row + tag]! - scores[row + own]!;
        // The model may never have seen a listed term's label, and so would cut the term in two.
        const rivals = tags.flatMap((tag, at) =>
          at !== own && (tag[0] === tags[own]![0] || (isListed && tag[0] === 'B')) ? at : [],
        );
        const lead = (isListed ? OVER_OUTSIDE : OVER_OTHERS) / (end - start);
        const lift = goesOn ? 0 : Math.max(0, ...rivals.map((tag) => gapTo(tag) + lead));
        lifts[row + own] = lift;
        lifts[row + outside] = Math.min(0, lift - gapTo(outside) - OVER_OUTSIDE);
      }
    }
    return lifts;
  };

  return withAddedScores(scorer, TERM_LABEL, addedScoresOf);
}
