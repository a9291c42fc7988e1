// Sentences that the encoder misreads. It has learned its own corpora too well to err there often,
// so a word is swapped for one that usually has another tag, and the old tags are kept:
// "They eat/VERB fish/NOUN" becomes "They can/VERB fish/NOUN".
import { Random } from '../../src/base/random';
import type { Sentence, Token } from '../../src/corpus/sentence';
import { spansOf } from '../../src/document/iob';

const LONGEST_SENTENCE = 24;
/** Swapped words stand at least so far apart. */
const GAP = 6;
/** The share of swaps that bring a word which the corpus does have with that tag, if seldom. */
const ATTESTED = 0.5;
/** A tag that a word has less often than this, beside its usual one, may be a slip. */
const SLIPS = 0.03;

/** The `p` of a tag that its word may never have. Such a tag can be pinned, but no pin should bring it. */
export const FAR_FETCHED = 0;

const isWord = ({ text }: Token): boolean => /^\p{L}+$/u.test(text);
const pick = <Item>(items: readonly Item[], random: Random): Item =>
  items[random.below(items.length)]!;

/** For each tag, the tokens of words that have it in the corpus, but mostly have another. */
function minorityWords(tokens: readonly Token[]): Map<string | undefined, Token[]> {
  const counts = new Map<string, Map<string | undefined, number>>();
  for (const { text, tag } of tokens) {
    const own = counts.get(text) ?? new Map<string | undefined, number>();
    counts.set(text, own.set(tag, (own.get(tag) ?? 0) + 1));
  }
  const words = new Map<string | undefined, Token[]>();
  for (const [text, own] of counts) {
    const most = Math.max(...own.values());
    for (const [tag, count] of own) {
      if (count === most) continue;
      if (!words.has(tag)) words.set(tag, []);
      const token = { text, tag, ...(count < SLIPS * most && { p: FAR_FETCHED }) };
      for (let copy = 0; copy < Math.sqrt(most); copy++) words.get(tag)!.push(token);
    }
  }
  return words;
}

export function withWordsSwapped(sentences: readonly Sentence[], seed: number): Sentence[] {
  const random = new Random(seed);
  const all = sentences.flatMap(({ tokens }) => tokens.filter(isWord));
  const minority = minorityWords(all);
  return sentences
    .filter(({ tokens }) => tokens.length > 2 && tokens.length <= LONGEST_SENTENCE)
    .map(({ tokens }) => {
      let next = random.below(Math.min(GAP, tokens.length - 1));
      return {
        tokens: tokens.map((token, at) => {
          if (at < next || !isWord(token)) return token;
          next = at + GAP;
          const attested = random.fraction() < ATTESTED ? minority.get(token.tag) : undefined;
          if (attested) return pick(attested, random);
          return { ...token, text: pick(all, random).text, p: FAR_FETCHED };
        }),
      };
    });
}

function namesIn({ tokens }: Sentence) {
  return spansOf(tokens.map(({ tag }) => tag)).map((span) => ({
    ...span,
    words: tokens.slice(span.start, span.end).map(({ text }) => text),
  }));
}

type Name = ReturnType<typeof namesIn>[number];

/** The chosen names of each sentence, which have one type, are swapped for names of one other type. */
function swapNames(
  sentences: readonly Sentence[],
  random: Random,
  choose: (names: Name[], sentence: Sentence) => Name[],
): Sentence[] {
  const all = sentences.flatMap(namesIn).filter(({ words }) => words.length <= 2);
  const draw = (fits: (name: Name) => boolean): Name => {
    const name = pick(all, random);
    return fits(name) ? name : draw(fits);
  };
  return sentences.flatMap((sentence) => {
    const chosen = choose(namesIn(sentence), sentence);
    if (chosen.length === 0) return [];
    const tokens = [...sentence.tokens];
    let other: Name | undefined;
    for (const { start, end, type } of chosen.toReversed()) {
      other = draw((name) => (other ? name.type === other.type : name.type !== type));
      const name = other.words.map((text, at) => ({ text, tag: `${at ? 'I' : 'B'}-${type}` }));
      tokens.splice(start, end - start, ...name);
    }
    return { tokens };
  });
}

export function withNamesSwapped(sentences: readonly Sentence[], seed: number): Sentence[] {
  const random = new Random(seed);
  return swapNames(sentences, random, (names, { tokens }) =>
    names.length < 2 || tokens.length > LONGEST_SENTENCE ? [] : [pick(names, random)],
  );
}

/** Names in a list are misread together, as in "Georgia and Virginia came". */
export function withListsSwapped(sentences: readonly Sentence[], seed: number): Sentence[] {
  return swapNames(sentences, new Random(seed), (names, { tokens }) => {
    const areJoined = (a: Name, b: Name) =>
      a.type === b.type && a.end + 1 === b.start && /^(,|and|or|&)$/.test(tokens[a.end]!.text);
    const listed = names.filter((a) => names.some((b) => areJoined(a, b) || areJoined(b, a)));
    return listed.filter(({ type }) => type === listed[0]!.type);
  });
}

const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

/**
 * Whole phrases are misread too: a name in lower case or made of common nouns ("the river road"), and
 * common nouns with capitals. Each sentence has one pair of words changed so. Tags begin with the Universal one.
 */
export function withPhrasesDisguised(sentences: readonly Sentence[], seed: number): Sentence[] {
  const random = new Random(seed);
  const pairsIn = ({ tokens }: Sentence, pattern: RegExp): number[] =>
    tokens.flatMap((token, at) => {
      const next = tokens[at + 1];
      return next && isWord(token) && isWord(next) && pattern.test(`${token.tag!} ${next.tag!}`)
        ? at
        : [];
    });
  const [NAME, COMMON] = [/^(PROPN|ADJ)\b.* PROPN\b/, /^(NOUN|ADJ)\b.* NOUN\b/];
  const wordsAt = ({ tokens }: Sentence, at: number) =>
    tokens.slice(at, at + 2).map(({ text }) => text);
  const [names, commons] = [NAME, COMMON].map((pattern) =>
    sentences.flatMap((each) => pairsIn(each, pattern).map((at) => wordsAt(each, at))),
  );
  return sentences.flatMap((sentence) => {
    if (sentence.tokens.length > LONGEST_SENTENCE) return [];
    const isName = pairsIn(sentence, NAME).length > 0;
    const places = pairsIn(sentence, isName ? NAME : COMMON);
    if (places.length === 0) return [];
    const at = pick(places, random);
    const isSwapped = random.fraction() < (isName ? 0.7 : 0.3);
    const words = isSwapped ? pick((isName ? commons : names)!, random) : wordsAt(sentence, at);
    const isLower = isSwapped ? random.fraction() < 0.5 : isName;
    const pair = words.map((word, i) => ({
      ...sentence.tokens[at + i]!,
      text: isLower ? word.toLowerCase() : capitalised(word),
    }));
    return { tokens: sentence.tokens.toSpliced(at, 2, ...pair) };
  });
}
