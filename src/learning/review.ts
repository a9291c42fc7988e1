import type { Sentence } from '../corpus/sentence';
import { normalise } from '../features/spelling';
import { decode, inputOf } from '../models/decode';
import type { Model } from '../models/model';
import type { OnProgress } from './progress';
import { prospectFor, scarceLabels } from './scarce-labels';

interface Doubt {
  /** An index into the sentence's tokens. */
  token: number;
  /** The model's tag under the pins, and its marginal. */
  tag: string;
  p: number;
}

export interface ReviewItem {
  /** An index into the sentences that were given. */
  sentence: number;
  /** What checking it is worth for each token to check, once the items before it are done. */
  value: number;
  /** The doubtful tokens in order, and at least the least sure one. Empty without a model. */
  doubts: Doubt[];
  /** The scarce label that the sentence may have an example of. */
  sought?: string;
}

export interface ReviewOptions {
  /**
   * The model whose doubts rank the sentences. Without one, the queue covers the most frequent
   * untagged words.
   */
  model?: Model;
  /** The most sentences to return. Default: 50. */
  limit?: number;
  /** How many spans each label has. Every so often, the queue looks for one of a scarce label. */
  labelCounts?: ReadonlyMap<string, number>;
  onProgress?: OnProgress;
}

/** A token whose tag is less probable than this is a doubt. */
const DOUBTFUL_BELOW = 0.9;
/** Opening a sentence costs as much as checking this many tokens, so fragments do not win. */
const SENTENCE_COST = 2;
/** What is left of a word's worth once a sentence with a doubt about it is in the queue. */
const REPEAT_WORTH = 0.3;
/** A sentence that shares this much of its words with a queued one waits for the next model. */
const NEAR_COPY = 0.8;
const NEIGHBOURS_COMPARED = 200;
/** The least doubt about a word that the model has never met, however sure it is. */
const NOVELTY = 0.05;
/** One sentence in so many is for a scarce label. */
const SCARCE_TURN = 4;
const SENTENCES_PER_PROGRESS = 1000;

/** All the tokens of one spelling, whatever their case and digits. */
interface WordType {
  open: number;
  confirmed: number;
  /** Whether the model has never met the word. */
  isNew: boolean;
  /** How many of its open tokens the model expects to have wrong. */
  doubt: number;
  worth: number;
}

interface Candidate extends ReviewItem {
  /** Each word to check, once, with the greatest doubt about it in this sentence. */
  words: Map<WordType, number>;
  cost: number;
}

/**
 * The sentences that a model would learn most from, for each token that has to be checked.
 * A token's `tag` is a pin: pass confirmed tags only, and the finished sentences too.
 *
 * value = Σ over the sentence's words of doubt × worth / tokens to check, where a word is worth
 * more the more doubt there is about it in all the text, and less each time that it is confirmed or queued.
 */
export function reviewQueue(
  sentences: readonly Sentence[],
  { model, limit = 50, labelCounts, onProgress }: ReviewOptions = {},
): ReviewItem[] {
  const words = new Map<string, WordType>();
  const candidates = sentences.flatMap((sentence, index) => {
    if (index % SENTENCES_PER_PROGRESS === 0)
      onProgress?.(index / sentences.length, 'Looking for doubts');
    return candidateOf(sentence, index, model, words) ?? [];
  });
  for (const word of words.values())
    word.worth = model
      ? Math.sqrt((1 + word.doubt) / (1 + word.confirmed))
      : Math.log1p(word.open) * REPEAT_WORTH ** word.confirmed;
  const finished = sentences.length - candidates.length;
  const queue = pickGreedily(candidates, limit);
  if (!model || !labelCounts) return queue;
  return withScarceLabel(queue, finished, model, sentences, labelCounts).slice(0, limit);
}

/**
 * Adds a sentence that may have a scarce label. It moves up with each finished sentence, to reach
 * the top between trainings.
 */
function withScarceLabel(
  queue: ReviewItem[],
  finished: number,
  model: Model,
  sentences: readonly Sentence[],
  labelCounts: ReadonlyMap<string, number>,
): ReviewItem[] {
  const scarce = scarceLabels(labelCounts);
  const label = scarce[Math.floor(finished / SCARCE_TURN) % scarce.length];
  if (label === undefined) return queue;
  const found = prospectFor(label, labelCounts.get(label)! > 0, model, sentences);
  if (!found) return queue;
  const { sentence, token } = found;
  const doubts = guessesOf(model, sentences[sentence]!, [token]);
  return queue
    .filter((item) => item.sentence !== sentence)
    .toSpliced(SCARCE_TURN - 1 - (finished % SCARCE_TURN), 0, {
      sentence,
      value: 0,
      doubts,
      sought: label,
    });
}

/** Counts the sentence's tokens into `words`. A finished sentence is no candidate. */
function candidateOf(
  sentence: Sentence,
  index: number,
  model: Model | undefined,
  words: Map<string, WordType>,
): Candidate | undefined {
  const open: { position: number; word: WordType }[] = [];
  sentence.tokens.forEach(({ text, tag, hidden }, position) => {
    if (hidden) return;
    const word = typeOf(text, words);
    if (model?.knows(text)) word.isNew = false;
    word[tag === undefined ? 'open' : 'confirmed']++;
    if (tag === undefined) open.push({ position, word });
  });
  if (open.length === 0) return undefined;

  const positions = open.map(({ position }) => position);
  const guesses = model ? guessesOf(model, sentence, positions) : [];
  const doubtful = new Map<WordType, number>();
  open.forEach(({ word }, at) => {
    const doubt = Math.max(word.isNew ? NOVELTY : 0, 1 - (guesses[at]?.p ?? 0));
    word.doubt += doubt;
    doubtful.set(word, Math.max(doubt, doubtful.get(word) ?? 0));
  });
  const cost = open.length + SENTENCE_COST;
  return { sentence: index, value: 0, doubts: doubtsOf(guesses), words: doubtful, cost };
}

function typeOf(text: string, words: Map<string, WordType>): WordType {
  let word = words.get(text);
  if (word) return word;
  const key = normalise(text).toLowerCase().replace(/\d/g, '0');
  word = words.get(key) ?? { open: 0, confirmed: 0, isNew: true, doubt: 0, worth: 0 };
  words.set(key, word).set(text, word);
  return word;
}

function guessesOf(model: Model, sentence: Sentence, positions: readonly number[]): Doubt[] {
  const { path, tags, marginals } = decode(model, inputOf(model, sentence), {
    pins: sentence.tokens.map(({ tag }) => tag),
    marginals: true,
  });
  const tagCount = model.info.tags.length;
  return positions.map((token) => ({
    token,
    tag: tags[token]!,
    p: marginals![token * tagCount + path[token]!]!,
  }));
}

function doubtsOf(guesses: readonly Doubt[]): Doubt[] {
  const doubts = guesses.filter(({ p }) => p < DOUBTFUL_BELOW);
  if (doubts.length > 0 || guesses.length === 0) return doubts;
  return [guesses.reduce((least, guess) => (guess.p < least.p ? guess : least))];
}

function valueOf({ words, cost }: Candidate): number {
  let gain = 0;
  for (const [word, doubt] of words) gain += word.worth * doubt;
  return gain / cost;
}

/** Values only fall as sentences are picked, so only the best so far has to be valued again. */
function pickGreedily(candidates: Candidate[], limit: number): ReviewItem[] {
  for (const candidate of candidates) candidate.value = valueOf(candidate);
  const waiting = candidates.sort((a, b) => a.value - b.value || b.sentence - a.sentence);
  const queued: Candidate[] = [];
  while (queued.length < limit && waiting.length > 0) {
    const best = waiting.pop()!;
    best.value = valueOf(best);
    if (best.value < (waiting.at(-1)?.value ?? 0)) {
      waiting.splice(placeOf(best.value, waiting), 0, best);
      continue;
    }
    if (queued.slice(-NEIGHBOURS_COMPARED).some((other) => isNearCopy(best, other))) continue;
    queued.push(best);
    for (const [word, doubt] of best.words)
      word.worth *= 1 - (1 - REPEAT_WORTH) * Math.min(1, doubt / (1 - DOUBTFUL_BELOW));
  }
  return queued.map(({ sentence, value, doubts }) => ({ sentence, value, doubts }));
}

function isNearCopy({ words }: Candidate, { words: others }: Candidate): boolean {
  const needed = NEAR_COPY * Math.max(words.size, others.size);
  if (Math.min(words.size, others.size) < needed) return false;
  let shared = 0;
  for (const word of words.keys()) if (others.has(word)) shared++;
  return shared >= needed;
}

function placeOf(value: number, ascending: readonly Candidate[]): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle]!.value <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
