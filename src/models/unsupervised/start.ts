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
/** An unlisted word keeps the tags whose chance is at least this share of its best tag's. */
const LIKELY = 0.2;

/** The counts of the HMM that learning starts from. A dictionary start narrows `text.allowed`. */
export function startingCounts({ options, random }: TrainingTask, text: NumberedText): Counts {
  const { start = text.isGuided ? 'dictionary' : 'clusters' } = options;
  if (start === 'dictionary') {
    const guesses = Array.from(text.tokens.keys(), dictionaryGuesses(text));
    // An HMM cannot see spelling, so it would let unlisted words drift to any tag at all.
    guesses.forEach(({ tags }, token) => (text.allowed[token] = tags));
    return countGuesses(text, (token) => guesses[token]!);
  }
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
  const guessAt = (word: number, tags: readonly number[]): Guess => {
    if (tags.length === 1) return { tags, shares: [1], trust: 1 };
    const spelled = spelledLike(words[word]!);
    const weights = tags.map(
      (tag) => spelled[tag]! * (tags === anyTag ? 1 : frequencies[tag]! ** 2),
    );
    // Against the word's tagged tokens, all of this counts as half a token.
    const [seen, total] = [text.tagged.get(word), sum(weights)];
    const shares = sharesOf(
      tags.map((tag, at) => (seen?.get(tag) ?? 0) + weights[at]! / total / 2),
    );
    const top = Math.max(...shares);
    if (tags !== anyTag) return { tags, shares, trust: seen ? top ** 2 : tags.length ** -2 };
    const likely = tags.filter((tag) => shares[tag]! > top * LIKELY);
    return { tags: likely, shares: sharesOf(likely.map((tag) => shares[tag]!)), trust: top ** 2 };
  };
  const guesses = words.map(() => new Map<readonly number[], Guess>());
  return (token) => {
    const [known, tags] = [guesses[tokens[token]!]!, allowed[token]!];
    if (!known.has(tags)) known.set(tags, guessAt(tokens[token]!, tags));
    return known.get(tags)!;
  };
}

/** What the listed and tagged words say of each tag: p(tag | spelling), and its tokens per word. */
function surveyTags({ tokens, allowed, anyTag, words, tagCount }: NumberedText) {
  const counts = new Int32Array(words.length);
  allowed.forEach((tags, token) => (counts[tokens[token]!]! += Number(tags !== anyTag)));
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

function sharesOf(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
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
