// Learns the heads that a corpus calls for: one for spans if they nest, and one for relations.
import { grouped } from '../base/amount';
import { MAX_TAGS } from '../base/limits';
import { InputError } from '../base/problem';
import type { Random } from '../base/random';
import { overlap, sameRange } from '../base/range';
import { marksOf } from '../corpus/marks';
import type { Sentence } from '../corpus/sentence';
import { inputOf } from '../models/decode';
import { fitWeights, type Outcome } from '../models/heads/calibration';
import type { Head } from '../models/heads/head';
import { type HeadExample, HeadLearner, type HeadRecipe } from '../models/heads/learner';
import { chainedOf, havingRead, vectorsFor } from '../models/heads/mark';
import {
  candidateRelations,
  relationItemsOf,
  USUAL_RELATION_WEIGHTS,
} from '../models/heads/relations';
import { candidateSpans, spanItemsOf, USUAL_SPAN_WEIGHTS } from '../models/heads/spans';
import { type HeadName, shapeOf, storeHead } from '../models/heads/stored';
import type { Model } from '../models/model';
import type { Part } from '../models/parameters';
import { isFinished } from './estimate';
import { countTokens } from './split';

/** The share of the spans that a head is wide enough for, and its least and greatest width. */
const [COVERED, NARROWEST, WIDEST] = [0.99, 4, 30];
/**
 * A larger corpus is not learned again with its held-out sentences, which takes long and gains
 * little.
 */
const MOST_WORDS_TWICE = 60_000;

interface Recipe extends Omit<HeadRecipe, 'epochs'> {
  /** The fewest and the most passes. */
  epochs: [number, number];
  /** A word's whole vector, or that of the last layer. */
  reads: 'vectorSize' | 'width';
}

const RECIPES: Record<HeadName, Recipe> = {
  spans: {
    epochs: [7, 40],
    sentencesAtOnce: 16,
    rate: 0.002,
    dropout: [0.25, 0.2],
    reads: 'vectorSize',
  },
  relations: {
    epochs: [10, 60],
    sentencesAtOnce: 8,
    rate: 0.002,
    dropout: [0.3, 0.2],
    reads: 'width',
  },
};
/** A small corpus gets more passes, to make about so many steps. */
const WANTED_STEPS = 300;

const nests = ({ marks }: Sentence) =>
  !!marks?.spans.some((a, at) => marks.spans.slice(0, at).some((b) => overlap(a, b)));

/** The heads that the sentences have something to teach. */
export const headsFor = (sentences: readonly Sentence[]): HeadName[] => [
  ...(sentences.some((each) => nests(each) && isFinished(each)) ? (['spans'] as const) : []),
  ...(sentences.some((each) => each.marks?.relations.length && isFinished(each))
    ? (['relations'] as const)
    : []),
];

interface Task {
  /** The chain, which has not learned the held-out sentences. */
  model: Model;
  training: readonly Sentence[];
  heldOut: readonly Sentence[];
  reuseHeldOut: boolean;
  random: Random;
  onProgress(fraction: number, message: string): void;
}

/** What differs between the heads. */
interface Subject {
  settings: { labels: string[]; widest?: number };
  usual: readonly number[];
  teaches(sentence: Sentence): boolean;
  itemsOf(sentence: Sentence, words: readonly string[]): HeadExample['items'];
  outcomesOf(head: Head, sentence: Sentence, words: readonly string[]): Outcome[];
}

const distinct = (labels: readonly string[]) => [...new Set(labels)].sort();

function spanSubject({ model, random }: Task, all: readonly Sentence[]): Subject {
  const spans = all.flatMap((sentence) => marksOf(sentence).spans);
  const widths = spans.map(({ start, end }) => end - start).sort((a, b) => a - b);
  const widest = Math.min(
    WIDEST,
    Math.max(NARROWEST, widths[Math.floor(COVERED * widths.length)]!),
  );
  const settings = { labels: distinct(spans.map(({ type }) => type)), widest };
  const spelling = { ...settings, spells: !model.encoder };
  return {
    settings,
    usual: USUAL_SPAN_WEIGHTS,
    teaches: isFinished,
    itemsOf: (sentence, words) => (offset) =>
      spanItemsOf({ words, spans: marksOf(sentence).spans }, spelling, random, offset),
    outcomesOf: (head, sentence, words) =>
      candidateSpans(head, settings, words, chainedOf(model, sentence)).map((found) => ({
        scores: found.scores,
        isRight: marksOf(sentence).spans.some((s) => sameRange(s, found) && s.type === found.type),
      })),
  };
}

function relationSubject(_: Task, all: readonly Sentence[]): Subject {
  const labels = distinct(all.flatMap((each) => marksOf(each).relations.map(({ label }) => label)));
  if (labels.length > MAX_TAGS)
    throw new InputError(`A model learns at most ${grouped(MAX_TAGS)} labels of relations.`);
  const judged = (sentence: Sentence) => {
    const marks = marksOf(sentence);
    return isFinished(sentence) ? marks : { ...marks, areLinksOpen: true };
  };
  return {
    settings: { labels },
    usual: USUAL_RELATION_WEIGHTS,
    teaches(sentence) {
      const { spans, relations, areLinksOpen } = judged(sentence);
      return areLinksOpen ? relations.length > 0 : spans.length > 1;
    },
    itemsOf: (sentence, words) => relationItemsOf(words, judged(sentence), labels),
    outcomesOf(head, sentence, words) {
      const { spans, relations, areLinksOpen } = judged(sentence);
      const found = areLinksOpen ? [] : candidateRelations(head, labels, words, spans);
      return found.map(({ from, to, label, scores }) => ({
        scores,
        isRight: relations.some((r) => r.from === from && r.to === to && r.label === label),
      }));
    },
  };
}

/** Learns a head. `trial` has not learned the held-out sentences, on which both are calibrated. */
export function learnHead(name: HeadName, task: Task): { trial: Part; final: Part } {
  const { model, random } = task;
  const all = [...task.training, ...task.heldOut];
  const subject = (name === 'spans' ? spanSubject : relationSubject)(task, all);
  const { settings, usual } = subject;
  const [training, heldOut] = [task.training, task.heldOut].map((some) =>
    some.filter((sentence) => subject.teaches(sentence)),
  ) as [Sentence[], Sentence[]];
  const inputs = model.encoder?.[RECIPES[name].reads] ?? 0;
  const shape = shapeOf(name, settings.labels, inputs);
  const learn = (sentences: readonly Sentence[]) => {
    const examples = sentences.map((sentence): HeadExample => {
      const { words } = inputOf(model, sentence);
      const vectors = vectorsFor(model, words, inputs);
      return { length: words.length, vectors, items: subject.itemsOf(sentence, words) };
    });
    const [fewest, most] = RECIPES[name].epochs;
    const wanted = Math.round((WANTED_STEPS * RECIPES[name].sentencesAtOnce) / examples.length);
    const recipe = { ...RECIPES[name], epochs: Math.max(fewest, Math.min(most, wanted)) };
    return new HeadLearner(shape, examples, recipe, random).learn(examples, (fraction) =>
      task.onProgress(fraction, name === 'spans' ? 'Learning nested spans' : 'Learning relations'),
    );
  };
  const head = learn(training.length > 0 ? training : heldOut);
  const outcomes = heldOut.flatMap((sentence) => {
    const { words } = inputOf(model, sentence);
    return subject.outcomesOf(havingRead(head, model, words), sentence, words);
  });
  const calibrated = { ...settings, weights: fitWeights(outcomes, usual) };
  const trial = storeHead(name, head, calibrated);
  const isAgain = task.reuseHeldOut && heldOut.length > 0 && countTokens(all) <= MOST_WORDS_TWICE;
  const final = isAgain ? storeHead(name, learn([...training, ...heldOut]), calibrated) : trial;
  return { trial, final };
}
