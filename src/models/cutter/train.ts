import { range, sum } from '../../base/numbers';
import { Random } from '../../base/random';
import { hashText } from '../../features/hash';
import { classAt, DIGIT, LETTER, UNSPACED } from '../../text/characters';
import { basicSegment } from '../../text/segment';
import type { Segmentation } from '../../text/segmentation';
import { type Atoms, atomsOf, type Stretches, textsOf } from './atoms';
import { type BoundsExample, trainBounds } from './bounds';
import { FACT, factOf, folded, type Lexicon, LexiconBuilder } from './lexicon';
import { keyOf, learnSplits, readerOf } from './readings';
import type { Range } from '../../base/range';
import type { Token } from '../../corpus/sentence';
import { addCases, SENTENCE_TEMPLATES, sentenceQuestion } from './sentence-bounds';
import { addReading, trainSplitter } from './splitter';
import { type StoredCutter, underName } from './stored';
import {
  addTokens,
  type TokenConventions,
  joinAtoms,
  TOKEN_TEMPLATES,
  tokenQuestion,
} from './token-bounds';

/** A stretch of raw text, and the words that a corpus has for it. */
export interface WrittenToken extends Range {
  words: Token[];
}

/** Some sentences in their raw text. */
export interface SegmentedText {
  text: string;
  sentences: WrittenToken[][];
}

/** Which parts of a cutter to learn. */
export interface Wanted {
  tokens: boolean;
  sentences: boolean;
}

const TOKEN_OPTIONS = { epochs: 6, learningRate: 0.15, dropout: 0.25, l1: 0.03, margin: 2 };
const SENTENCE_OPTIONS = { epochs: 8, learningRate: 0.12, dropout: 0.25, l1: 0.01, margin: 2 };
/** Shorter passages are the corpus's own paragraphs, in which the order of sentences tells. */
const [SHUFFLES, FEWEST_TO_SHUFFLE] = [2, 6];
/** The share of tokens that may break a habit, as slips. */
const SLIPS = 0.005;
/** With fewer different tokens than this, a corpus does not show that each token is one character. */
const FEWEST_CHARACTERS = 10;
/** A longer "word" is a fault of the corpus, and would cost the square of its length. */
const LONGEST_SPLIT = 64;

function conventionsOf(passages: readonly SegmentedText[]): TokenConventions {
  const unspaced: string[] = [];
  const spaced: string[] = [];
  let [glued, hasSpaces] = [0, false];
  for (const { text, sentences } of passages) {
    for (const { start, end } of sentences.flat()) {
      const [token, kind] = [text.slice(start, end), classAt(text, start)];
      if (kind === UNSPACED) unspaced.push(token);
      else if (kind & (LETTER | DIGIT)) spaced.push(token);
      if (kind & LETTER && classAt(text, start - 1) & LETTER) glued++;
      hasSpaces ||= /\s/.test(token);
    }
  }
  const areSingle = (tokens: string[]) =>
    tokens.filter((token) => !/^.\p{M}*$/u.test(token)).length <= SLIPS * tokens.length;
  const isShown = new Set(unspaced).size >= FEWEST_CHARACTERS && areSingle(unspaced);
  const isAll =
    areSingle(spaced) && (isShown || (unspaced.length === 0 && glued > spaced.length / 2));
  return {
    byCharacter: isAll || glued > spaced.length / 4,
    singles: isAll ? 'all' : isShown ? 'unspaced' : 'none',
    hasSpaces,
  };
}

/** A passage as a cutter can cut it: tokens that meet inside an atom are words of one token. */
interface Example extends SegmentedText {
  rules: Segmentation;
  atoms: Atoms;
  startsToken: boolean[];
  tokens: Stretches;
  /** The corpus's tokens within each of `tokens`. */
  written: WrittenToken[][];
  sentenceStarts: Set<number>;
}

function exampleOf({ text, sentences }: SegmentedText, habits: TokenConventions): Example {
  const rules = basicSegment(text);
  const atoms = atomsOf(text, rules, habits.byCharacter);
  const all = sentences.flat();
  const starts = new Set(all.map(({ start }) => start));
  const startsToken = atoms.starts.map((start, at) => at === 0 || starts.has(start));
  const tokens = joinAtoms(atoms, startsToken);
  let next = 0;
  const written = tokens.ends.map((end) => {
    const first = next;
    while (next < all.length && all[next]!.start < end) next++;
    return all.slice(first, next);
  });
  const sentenceStarts = new Set(sentences.map((sentence) => sentence[0]!.start));
  return { text, sentences, rules, atoms, startsToken, tokens, written, sentenceStarts };
}

/** The same sentences in another order, which shows the bounds between other neighbours. */
function shuffled({ text, sentences }: SegmentedText, random: Random): SegmentedText {
  const gap = text.slice(sentences[0]!.at(-1)!.end, sentences[1]?.[0]!.start);
  let joined = '';
  const moved = random.shuffled(sentences).map((tokens) => {
    const shift = joined.length - tokens[0]!.start;
    joined += text.slice(tokens[0]!.start, tokens.at(-1)!.end) + gap;
    return tokens.map(({ start, end, words }) => ({
      start: start + shift,
      end: end + shift,
      words,
    }));
  });
  return { text: joined, sentences: moved };
}

const wordsOf = (written: readonly WrittenToken[]) =>
  written.flatMap(({ words }) => words.map(({ text }) => folded(text)));

function trainWords(examples: readonly Example[], lexicon: LexiconBuilder, seed: number) {
  const passages = examples.map(({ text, tokens }) => textsOf(text, tokens).map(folded));
  const split = examples.flatMap(({ written }, source) =>
    written.flatMap((own, at) => {
      const text = passages[source]![at]!;
      const isSplit = own.length > 1 || (own[0]?.words.length ?? 0) > 1;
      if (!isSplit || text.length > LONGEST_SPLIT) return [];
      return { text, words: wordsOf(own), isMarked: own.length === 1 };
    }),
  );
  if (split.length === 0) return undefined;
  const splits = learnSplits(split);
  const readingsOf = readerOf(splits);
  const lessons = passages.flatMap((tokens, source) => {
    const others = lexicon.without(source);
    return tokens.flatMap((token, at) => {
      const readings = readingsOf(token);
      if (readings.length === 1) return [];
      const words = wordsOf(examples[source]!.written[at]!);
      addReading(lexicon, source, token, words);
      const right = readings.findIndex((reading) => keyOf(reading.words) === keyOf(words));
      return right < 0 ? [] : { tokens, at, readings, lexicon: others, right };
    });
  });
  const spelled = split.filter(({ text, words }) => words.join('') === text);
  const marksAll = 2 * spelled.filter(({ isMarked }) => isMarked).length >= spelled.length;
  return { settings: { splits, marksAll }, arrays: { ...trainSplitter(lessons, seed) } };
}

function lexiconFor(examples: readonly Example[]): LexiconBuilder {
  const lexicon = new LexiconBuilder();
  examples.forEach(({ text, atoms, startsToken, sentences, written }, source) => {
    addTokens(lexicon, source, [text, atoms], startsToken);
    for (const sentence of sentences)
      addCases(
        lexicon,
        source,
        sentence.map(({ start, end }) => text.slice(start, end)),
      );
    for (const { words } of written.flat()) {
      for (const { text: word, tag = '' } of words)
        lexicon.add(factOf(FACT.word, folded(word)), source, hashText(tag) & 0xffff || 1);
    }
  });
  return lexicon;
}

export function trainCutter(
  passages: readonly SegmentedText[],
  wanted: Wanted,
  seed: number,
): StoredCutter {
  const habits = conventionsOf(passages);
  const examples = passages.map((passage) => exampleOf(passage, habits));
  const lexicon = lexiconFor(examples);
  const lessonsOf = (
    all: readonly Example[],
    lessonOf: (example: Example, known: Lexicon) => BoundsExample,
  ) =>
    all
      .map((example, at) => lessonOf(example, lexicon.without(at % passages.length)))
      .filter(({ words }) => words.length > 0);
  const count = sum(passages.map(({ sentences }) => sentences.length));
  const shuffles = count >= FEWEST_TO_SHUFFLE * passages.length ? SHUFFLES : 0;
  const random = new Random(seed);
  const reordered = () => passages.map((passage) => exampleOf(shuffled(passage, random), habits));
  const tokens =
    wanted.tokens &&
    trainBounds(
      lessonsOf(examples, ({ text, atoms, startsToken }, known) => ({
        ...tokenQuestion(text, atoms, habits, known),
        starts: startsToken,
      })),
      TOKEN_TEMPLATES,
      { ...TOKEN_OPTIONS, seed },
    );
  const words = wanted.tokens && trainWords(examples, lexicon, seed);
  const sentences =
    wanted.sentences &&
    trainBounds(
      lessonsOf(
        [...examples, ...range(shuffles).flatMap(reordered)],
        ({ text, tokens, rules, sentenceStarts }, known) => ({
          ...sentenceQuestion(text, tokens, rules, known),
          starts: tokens.starts.map((start, at) => at === 0 || sentenceStarts.has(start)),
        }),
      ),
      SENTENCE_TEMPLATES,
      { ...SENTENCE_OPTIONS, seed },
    );
  return {
    kind: 'cutter',
    settings: {
      ...(tokens && { tokens: { habits, crf: tokens.settings } }),
      ...(words && { words: words.settings }),
      ...(sentences && { sentences: { crf: sentences.settings } }),
    },
    arrays: {
      ...lexicon.arrays(),
      ...(tokens && underName('tokens', tokens.arrays)),
      ...(words && underName('words', words.arrays)),
      ...(sentences && underName('sentences', sentences.arrays)),
    },
  };
}
