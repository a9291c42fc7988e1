import { sum } from '../../base/numbers';
import { Lexicon, LexiconBuilder } from '../hmm/lexicon';
import { suffixEmitter } from '../hmm/suffixes';
import type { TrainingTask } from '../training';
import { clusterWords } from './clusters';
import type { Counts } from './expected-hmm';
import type { NumberedText } from './numbered-text';

/** A first guess at a token: some tags with their shares, and how far its neighbours may rely on it. */
interface Guess {
  tags: readonly number[];
  shares: readonly number[];
  trust: number;
}

/** No count starts at 0, where EM would keep it. */
const [TRANSITION_SEED, EMISSION_SEED] = [0.1, 1e-3];

/** The counts of the HMM that learning starts from. */
export function startingCounts({ options, random }: TrainingTask, text: NumberedText): Counts {
  const isGuided = text.allowed.some((tags) => tags !== text.anyTag);
  const { start = isGuided ? 'dictionary' : 'clusters' } = options;
  if (start === 'dictionary') return countGuesses(text, dictionaryGuesses(text));
  if (start === 'clusters') {
    const clusters = clusterWords(text);
    const guesses = text.anyTag.map((tag) => ({ tags: [tag], shares: [1], trust: 1 }));
    return countGuesses(text, (token) => guesses[clusters[text.tokens[token]!]!]!);
  }
  // States that are exactly alike would stay alike, so even a uniform start is shaken a little.
  const draw = (): number =>
    start === 'random' ? -Math.log(1 - random.fraction()) : 1 + random.fraction() / 100;
  return {
    transitions: Float64Array.from({ length: (text.tagCount + 1) ** 2 }, draw),
    emissions: text.newTable().map(draw),
  };
}

/**
 * A dictionary lists stray tags for common words, such as "the" as a noun, and EM would gladly
 * spend a rare tag on them. So a listed tag is weighed by how well the word's spelling suits it,
 * and by how frequent its words tend to be.
 */
function dictionaryGuesses(text: NumberedText): (token: number) => Guess {
  const { tokens, allowed, anyTag, words } = text;
  const { spelledLike, frequencies } = surveyTags(text);
  const guessAt = (word: string, tags: readonly number[]): Guess => {
    if (tags.length === 1) return { tags, shares: [1], trust: 1 };
    const p = spelledLike(word);
    if (tags !== anyTag)
      return guessOf(tags, (tag) => p[tag]! * frequencies[tag]! ** 2, tags.length ** -2);
    const top = Math.max(...p);
    const likely = anyTag.filter((tag) => p[tag]! > top / 100);
    return guessOf(likely, (tag) => p[tag]!, (top / sum(p)) ** 2);
  };
  const guesses = words.map(() => new Map<readonly number[], Guess>());
  return (token) => {
    const [known, tags] = [guesses[tokens[token]!]!, allowed[token]!];
    if (!known.has(tags)) known.set(tags, guessAt(words[tokens[token]!]!, tags));
    return known.get(tags)!;
  };
}

/** What the listed and tagged words say of each tag: p(tag | spelling), and its tokens per word. */
function surveyTags({ tokens, allowed, anyTag, words, counts, tagCount }: NumberedText) {
  const lexicon = new LexiconBuilder();
  const [tokensOfTag, wordsOfTag] = [anyTag.map(() => 1e-3), anyTag.map(() => 1e-3)];
  allowed.forEach((tags, token) => {
    if (tags === anyTag) return;
    const word = tokens[token]!;
    for (const tag of tags) {
      // Each word counts once, and far less the more tags it may have.
      lexicon.add(words[word]!, tag, 1 / counts[word]! / tags.length ** 3);
      tokensOfTag[tag]! += 1 / tags.length;
      wordsOfTag[tag]! += 1 / counts[word]!;
    }
  });
  const listed = new Lexicon(lexicon.store('', {}), tagCount);
  const sizes = listed.amountsOf(listed.words.keys());
  const emit = suffixEmitter(listed, Infinity);
  return {
    spelledLike: (word: string) =>
      emit(word, false).scores.map((score, tag) => Math.exp(score) * sizes[tag]! + 1e-12),
    frequencies: tokensOfTag.map((count, tag) => count / wordsOfTag[tag]!),
  };
}

function guessOf(tags: readonly number[], weightOf: (tag: number) => number, trust: number): Guess {
  const total = sum(tags.map(weightOf));
  return { tags, shares: tags.map((tag) => weightOf(tag) / total), trust };
}

function countGuesses(text: NumberedText, guessAt: (token: number) => Guess): Counts {
  const { tagCount, tokens } = text;
  const span = tagCount + 1;
  const transitions = new Float64Array(span ** 2).fill(TRANSITION_SEED);
  const emissions = text.newTable().fill(EMISSION_SEED);
  const edge: Guess = { tags: [tagCount], shares: [1], trust: 1 };
  text.forEachSentence((first, end) => {
    for (let token = first, before = edge; token <= end; token++) {
      const guess = token < end ? guessAt(token) : edge;
      guess.tags.forEach((tag, index) => {
        const share = guess.shares[index]!;
        if (token < end) emissions[tokens[token]! * tagCount + tag]! += share;
        const amount = share * guess.trust * before.trust;
        before.tags.forEach((previous, at) => {
          transitions[previous * span + tag]! += amount * before.shares[at]!;
        });
      });
      before = guess;
    }
  });
  return { transitions, emissions };
}
