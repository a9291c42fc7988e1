// A name keeps one type through a document unless its context says otherwise.
import type { Sentence } from '../corpus/sentence';
import { spansOf } from '../document/iob';
import { decode, inputOf } from './decode';
import { withAddedScores } from './added-scores';
import type { Model, SentenceInput } from './model';

/** A longer document is taken a passage at a time, which bounds both memory and waiting. */
const PASSAGE_WORDS = 2000;
/** So many undecided mentions are assumed, so that one mention of a name sways less than several. */
const ABSTENTIONS = 0.5;

interface Mention {
  sentence: string;
  start: number;
  end: number;
  /** The probability of each type. */
  types: Map<string, number>;
}

/** The model for these sentences, under which each mention of a name leans to the others' type. */
export function withinDocument(model: Model, sentences: readonly SentenceInput[]): Model {
  const { agreement, tags } = model.info;
  if (!agreement || sentences.length < 2) return model;
  const found = new Map<string, Mention[]>();
  const named = new Map<string, Mention[]>();
  for (const input of sentences) {
    const sentence = keyOf(input.words);
    if (found.has(sentence)) continue;
    found.set(sentence, mentionsIn(model, input));
    for (const mention of found.get(sentence)!) {
      for (const name of namesOf(mention, input.words))
        named.set(name, [...(named.get(name) ?? []), mention]);
    }
  }

  // leaning(type) = agreement * Σ over the other mentions of p(type) / (their number + ABSTENTIONS)
  const leaningsOf = (input: SentenceInput): Float32Array => {
    const { words } = input;
    const sentence = keyOf(words);
    const leanings = new Float32Array(words.length * tags.length);
    for (const { start, end } of candidatesOf(
      found.get(sentence) ?? mentionsIn(model, input),
      words,
    )) {
      const others = (named.get(nameOf(words.slice(start, end))) ?? []).filter(
        (other) => other.sentence !== sentence || other.start !== start,
      );
      const weight = agreement / (others.length + ABSTENTIONS);
      tags.forEach((tag, index) => {
        let votes = 0;
        for (const { types } of others) votes += types.get(typeOf(tag)) ?? 0;
        for (let at = start; at < end; at++) leanings[at * tags.length + index] = weight * votes;
      });
    }
    return leanings;
  };

  return withAddedScores(model, 'document', leaningsOf);
}

/** Cuts a document into passages. `startsAnew` marks where another document begins. */
function* passagesOf<Item>(
  sentences: Iterable<Item>,
  lengthOf: (sentence: Item) => number,
  startsAnew: (sentence: Item, before: Item) => boolean = () => false,
): Generator<Item[]> {
  let [passage, words] = [[] as Item[], 0];
  for (const sentence of sentences) {
    const isFull = words + lengthOf(sentence) > PASSAGE_WORDS;
    if (passage.length > 0 && (isFull || startsAnew(sentence, passage.at(-1)!))) {
      yield passage;
      [passage, words] = [[], 0];
    }
    passage.push(sentence);
    words += lengthOf(sentence);
  }
  if (passage.length > 0) yield passage;
}

/** Each sentence, with the model as it tags within that sentence's document. */
export function* inDocuments<Each extends Sentence>(
  model: Model,
  sentences: Iterable<Each>,
): Generator<[Model, Each]> {
  if (!model.info.agreement) {
    for (const sentence of sentences) yield [model, sentence];
    return;
  }
  const startsAnew = (each: Each, before: Each) =>
    !!each.startsDocument || each.file !== before.file;
  for (const passage of passagesOf(sentences, ({ tokens }) => tokens.length, startsAnew)) {
    const within = withinDocument(
      model,
      passage.map((sentence) => inputOf(model, sentence)),
    );
    for (const sentence of passage) yield [within, sentence];
  }
}

const keyOf = (words: readonly string[]): string => JSON.stringify(words);
const nameOf = (words: readonly string[]): string => words.join(' ').toLowerCase();
const typeOf = (tag: string): string => tag.slice(2);
const isCapitalised = (word: string): boolean => /^\p{Lu}/u.test(word);

function mentionsIn(model: Model, input: SentenceInput): Mention[] {
  const { tags } = model.info;
  const decoded = decode(model, input, { marginals: true });
  const sentence = keyOf(input.words);
  return spansOf(decoded.tags).map(({ start, end }) => {
    const types = new Map<string, number>();
    decoded.marginals!.subarray(start * tags.length, end * tags.length).forEach((p, at) => {
      const type = typeOf(tags[at % tags.length]!);
      types.set(type, (types.get(type) ?? 0) + p / (end - start));
    });
    return { sentence, start, end, types };
  });
}

/**
 * The names that a mention goes by. A person is also called by the first or the last of their
 * names.
 */
function namesOf({ start, end, types }: Mention, words: readonly string[]): Set<string> {
  const parts = (types.get('PER') ?? 0) > 0.5 ? [words[start]!, words[end - 1]!] : [];
  return new Set([words.slice(start, end), ...parts.map((part) => [part])].map(nameOf));
}

/** The mentions, and each capitalised word outside them, which may be a name that was missed. */
function candidatesOf(mentions: readonly Mention[], words: readonly string[]) {
  const isTaken = new Uint8Array(words.length);
  for (const { start, end } of mentions) isTaken.fill(1, start, end);
  const loose = words.flatMap((word, start) =>
    !isTaken[start] && isCapitalised(word) ? { start, end: start + 1 } : [],
  );
  return [...mentions, ...loose];
}
