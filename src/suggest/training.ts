// Learns a model from a tag set's annotations.
import type { Steps } from '../base/steps';
import type { Sentence } from '../corpus/sentence';
import { OUTSIDE, spansOf } from '../document/iob';
import { TERM_LIST } from '../features/word-list';
import type { VectorSource } from '../learning/encoder-use';
import { estimateScore } from '../learning/estimate';
import { trainModel, type TrainingContext } from '../learning/train';
import { type Unlearned, unlearnedTags } from '../learning/unlearned';
import { decode, inputOf } from '../models/decode';
import type { Model } from '../models/model';
import type { Estimate } from '../models/report';
import { withSpansClosed } from '../models/closed-spans';
import type { Header, Store } from '../annotation/store/store';
import { type LabelFile, type Terms, wordListOf } from '../annotation/editing/label-file';
import { labelCountsOf, labelsOf, summaryOf, tagsOf } from '../annotation/store/summary';
import { openRemembering } from '../learning/remembering';
import { BUNDLED_ENCODERS } from '../models/bundled';
import { typeModelOf } from '../models/type-model';

/** With fewer sentences than this, no model is trained. */
export const FEWEST_SENTENCES = 3;
const FOLDS = 3;
const MOST_REPEATS = FEWEST_SENTENCES;
/** Where no greater share of the sentences is merely begun, the accepted ones show what is outside. */
const FEW_BEGUN = 0.1;
/** A word that a model of the other sentences gives less chance of being outside is left open. */
const SURELY_OUTSIDE = 0.5;

/** All that a training needs of a tag set, as plain data. */
export interface TrainingSet extends Header {
  name: string;
  sentences: readonly Sentence[];
  labels: readonly string[];
  tags: readonly string[];
  /** The tag set's encoder, if it has chosen one. */
  encoder?: string;
  terms?: Terms;
  descriptions?: ReadonlyMap<string, string>;
  /** There is too little to learn from, so only the labels' names can suggest. */
  hasTooFewExamples?: boolean;
}

export const trainingSetOf = (
  store: Store,
  name: string,
  said?: Partial<LabelFile>,
): TrainingSet => ({
  ...store.header,
  name,
  sentences: summaryOf(store).agreed.map(({ sentence }) => sentence),
  labels: labelsOf(store),
  tags: tagsOf(store),
  encoder: store.setting('encoder'),
  terms: said?.terms,
  descriptions: said?.descriptions,
  hasTooFewExamples: !isTrainable(store),
});

/** Whether a tag set can have suggestions from its labels' names. */
export const mayUseNames = (store: Store): boolean =>
  store.isSpans &&
  !store.header.model &&
  labelsOf(store).length > 0 &&
  (store.setting('encoder') ?? BUNDLED_ENCODERS[0]) === BUNDLED_ENCODERS[0];

/** Whether there is enough to learn from. A model that is corrected learns from the first word on. */
export function isTrainable(store: Store): boolean {
  const { length } = summaryOf(store).agreed;
  if (store.header.model) return length > 0;
  const used = [...labelCountsOf(store).values()].filter(Boolean).length;
  return length >= FEWEST_SENTENCES && used >= (store.isSpans ? 1 : 2);
}

const isPartial = ({ tokens }: Sentence) => tokens.some(({ tag, hidden }) => !tag && !hidden);
const shapesOf = ({ tokens }: Sentence) =>
  tokens.map(({ text }) => text.toLowerCase().replace(/\d+/g, '0'));

/**
 * Mark All Occurrences begins many sentences for the sake of one term. They say nothing of their other
 * words, and a few of them teach the term as well as all do.
 */
function withoutRepeats(sentences: readonly Sentence[]): Sentence[] {
  const seen = new Map<string, number>();
  return sentences.filter((sentence) => {
    const tags = sentence.tokens.map(({ tag }) => tag);
    if (tags.includes(OUTSIDE)) return true;
    const words = shapesOf(sentence);
    const counts = spansOf(tags).map(({ start, end, type }) => {
      const key = [type, ...words.slice(start, end)].join(' ');
      return seen.set(key, (seen.get(key) ?? 0) + 1).get(key)!;
    });
    return counts.some((count) => count <= MOST_REPEATS);
  });
}

/** For each sentence, the indexes of words that spell what is a span somewhere. */
function repeatsOfSpans(sentences: readonly Sentence[]): Set<number>[] {
  const shapes = sentences.map(shapesOf);
  const phrases = new Map<string, Set<number>>();
  const spelled = new Set<string>();
  sentences.forEach(({ tokens }, at) => {
    for (const { start, end } of spansOf(tokens.map(({ tag }) => tag))) {
      const words = shapes[at]!.slice(start, end);
      spelled.add(words.join(' '));
      phrases.set(words[0]!, (phrases.get(words[0]!) ?? new Set<number>()).add(words.length));
    }
  });
  return shapes.map((words) => {
    const repeats = new Set<number>();
    words.forEach((word, start) => {
      for (const length of phrases.get(word) ?? []) {
        if (!spelled.has(words.slice(start, start + length).join(' '))) continue;
        for (let i = 0; i < length; i++) repeats.add(start + i);
      }
    });
    return repeats;
  });
}

/**
 * Someone who has marked a few spans and accepted nothing has shown no word that is outside, and a
 * model of that would mark every word. So the other words of a sentence that was begun count as
 * outside, except those that look like spans themselves: what is marked elsewhere, and what a model
 * of the other sentences would suggest.
 */
function withOutsideAssumed(
  sentences: readonly Sentence[],
  context: TrainingContext,
): readonly Sentence[] {
  if (sentences.filter(isPartial).length <= FEW_BEGUN * sentences.length) return sentences;
  const repeats = repeatsOfSpans(sentences);
  const assume = (at: number, isSuggested?: (index: number) => boolean): Sentence => ({
    ...sentences[at]!,
    // That a word is outside may be assumed, but not that two spans are unrelated.
    marks:
      sentences[at]!.marks && isPartial(sentences[at]!)
        ? { ...sentences[at]!.marks, areLinksOpen: true }
        : sentences[at]!.marks,
    tokens: sentences[at]!.tokens.map((token, index) =>
      token.tag || repeats[at]!.has(index) || isSuggested?.(index)
        ? token
        : { ...token, tag: OUTSIDE },
    ),
  });
  const assumed = sentences.map((_, at) => assume(at));
  const judges: Model[] = [];
  return sentences.map((sentence, at) => {
    if (!isPartial(sentence)) return assumed[at]!;
    const others = () =>
      assumed.flatMap(({ tokens }, other) => (other % FOLDS === at % FOLDS ? [] : { tokens }));
    const judge = (judges[at % FOLDS] ??= trainModel(others(), { heldOut: 0 }, context));
    const pins = sentence.tokens.map(({ tag }) => tag);
    const input = inputOf(judge, sentence);
    const { marginals } = decode(withSpansClosed(judge, pins), input, { pins, marginals: true });
    const [count, outside] = [judge.info.tags.length, judge.info.tags.indexOf(OUTSIDE)];
    return assume(at, (index) => marginals![index * count + outside]! < SURELY_OUTSIDE);
  });
}

/**
 * A sentence that was accepted under `en-ner` has its dates outside any span, which must not teach
 * another model to miss dates. So a further type is not judged until the user has confirmed one.
 */
function unjudgedTypesOf({ model, labels }: TrainingSet, base: Model | undefined): string[] {
  const further = (model === 'en-ner' && base?.info.extraTypes) || [];
  return further.filter((type) => !labels.includes(type));
}

function withUnjudgedOpen(
  sentences: readonly Sentence[],
  trainingSet: TrainingSet,
  base: Model,
): Sentence[] {
  const unjudged = unjudgedTypesOf(trainingSet, base);
  const isUnjudged = (tag: string) => unjudged.includes(tag.slice(2));
  if (unjudged.length === 0) return [...sentences];
  return sentences.map((sentence) => {
    const { tags } = decode(base, inputOf(base, sentence));
    const tokens = sentence.tokens.map((token, i) =>
      token.tag === OUTSIDE && isUnjudged(tags[i]!) ? { ...token, tag: undefined } : token,
    );
    return { ...sentence, tokens };
  });
}

/** What a tag set learns with: the model that it corrects, or else an encoder, if any. */
export interface Resources {
  base?: Model;
  vectors?: VectorSource;
}

function trainOn(
  sentences: readonly Sentence[],
  trainingSet: TrainingSet,
  { base, vectors }: Resources,
  heldOut?: number,
): Model {
  const list = trainingSet.terms && wordListOf(trainingSet.terms);
  const wordLists = list && new Map([[TERM_LIST, list]]);
  const context = { tags: trainingSet.tags, ...(base ? { base } : { vectors, wordLists }) };
  let examples = sentences;
  if (base) examples = withUnjudgedOpen(sentences, trainingSet, base);
  else if (trainingSet.layer === 'ner')
    examples = withOutsideAssumed(withoutRepeats(sentences), context);
  return trainModel(examples, heldOut === undefined ? {} : { heldOut }, {
    ...context,
    keepsTerms: true,
  });
}

/** Suggests the labels from their names, beside the terms and what is marked. Undefined if all are opaque. */
export function modelFromNames(
  { labels, descriptions, terms, sentences }: TrainingSet,
  source: Model,
): Model | undefined {
  const list = terms && wordListOf(terms);
  const wordLists = list && new Map([[TERM_LIST, list]]);
  const blank = typeModelOf(
    source,
    labels.map((label) => ({ label, meaning: descriptions?.get(label) })),
    wordLists,
  );
  if (!blank) return undefined;
  const examples = sentences.map(({ tokens }) => ({
    words: tokens.map(({ text }) => text),
    tags: tokens.map(({ tag = '' }) => blank.info.tags.indexOf(tag)),
  }));
  return openRemembering(blank.info, blank.parameters, examples, {
    encoder: source.encoder,
    keepsTerms: true,
    wordLists,
  });
}

/** Trains a tag set's model. Its store must be one that `isTrainable`. */
export function learn(trainingSet: TrainingSet, resources: Resources = {}): Model {
  const sentences = trainingSet.sentences.map((sentence) => ({
    ...sentence,
    file: trainingSet.name,
  }));
  return trainOn(sentences, trainingSet, resources);
}

/** The confirmed tags that the training set's model does not give by itself. */
export function unlearnedOf(trainingSet: TrainingSet, model: Model): Unlearned[] {
  const unjudged = unjudgedTypesOf(trainingSet, model);
  return unlearnedTags(model, trainingSet.sentences).filter(
    ({ wanted, got }) => wanted !== OUTSIDE || !unjudged.includes(got.slice(2)),
  );
}

/** How well the training set's model tags text like `unseen`. */
export function estimateFor(
  trainingSet: TrainingSet,
  unseen: readonly Sentence[],
  resources: Resources = {},
): Steps<Estimate> {
  return estimateScore(trainingSet.sentences, {
    isOfSpans: trainingSet.layer === 'ner',
    train: (sentences) => trainOn(sentences, trainingSet, resources, 0),
    unseen,
    unjudged: unjudgedTypesOf(trainingSet, resources.base),
  });
}
