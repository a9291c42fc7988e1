// Gives a sentence the spans and relations that a model with heads finds in it.
import type { Sentence, TokenMarks } from '../../corpus/sentence';
import { spansOf } from '../../document/iob';
import { decode, inputOf, type Pins } from '../decode';
import type { Model } from '../model';
import { chanceOf } from './calibration';
import type { Head } from './head';
import { candidateRelations } from './relations';
import { candidateSpans, chainChanceOf, type ChainOutput, consistent } from './spans';

/** F1 is highest if all is kept whose probability is above half of that F1 (Lipton et al. 2014). */
const LEAST_KEPT = 0.38;

export function chainedOf(model: Model, sentence: Sentence, pins?: Pins): ChainOutput {
  const { tags, marginals } = decode(model, inputOf(model, sentence), { marginals: true, pins });
  return { tags, marginals: marginals!, names: model.info.tags };
}

/** The last `inputs` numbers of each word's vector, which are from the encoder's last layers. */
export function vectorsFor(
  { encoder }: Model,
  words: readonly string[],
  inputs: number,
): Int8Array {
  if (!encoder || inputs === 0) return new Int8Array();
  const [whole, size] = [encoder.vectorsOf(words), encoder.vectorSize];
  if (inputs === size) return whole;
  const part = new Int8Array(words.length * inputs);
  for (let word = 1; word <= words.length; word++)
    part.set(whole.subarray(word * size - inputs, word * size), (word - 1) * inputs);
  return part;
}

export function havingRead(head: Head, model: Model, words: readonly string[]): Head {
  head.read([vectorsFor(model, words, head.shape.inputs)]);
  return head;
}

function foundSpans(model: Model, sentence: Sentence, pins?: Pins): TokenMarks['spans'] {
  const [{ spans } = {}, { words }] = [model.heads, inputOf(model, sentence)];
  const chained = chainedOf(model, sentence, pins);
  // A head does not know of pins, so where there are any, the chain decides.
  if (!spans || pins?.some(Boolean))
    return spansOf(chained.tags).map((span) => ({ ...span, p: chainChanceOf(chained, span) }));
  const head = havingRead(spans.open(), model, words);
  return consistent(
    candidateSpans(head, spans, words, chained)
      .map(({ scores, ...span }) => ({ ...span, p: chanceOf(scores, spans.weights) }))
      .filter(({ p }) => p > LEAST_KEPT),
  );
}

/**
 * Finds a sentence's spans and relations, or with `spans` only the relations among those. `least`
 * is a relation's lowest probability.
 */
export function findMarks(
  model: Model,
  sentence: Sentence,
  {
    spans: given,
    pins,
    least = LEAST_KEPT,
  }: { spans?: TokenMarks['spans']; pins?: Pins; least?: number } = {},
): TokenMarks {
  const [spans, areSpansGiven] = [given ?? foundSpans(model, sentence, pins), !!given];
  const { relations: own } = model.heads ?? {};
  if (!own || spans.length < 2) return { spans, relations: [], areSpansGiven, areLinksOpen: !own };
  const { words } = inputOf(model, sentence);
  const head = havingRead(own.open(), model, words);
  const relations = candidateRelations(head, own.labels, words, spans).flatMap(
    ({ scores, ...relation }) => {
      // It is right only if both its spans are.
      const ends = (spans[relation.from]!.p ?? 1) * (spans[relation.to]!.p ?? 1);
      const p = ends * chanceOf(scores, own.weights);
      return p > least ? { ...relation, p } : [];
    },
  );
  return { spans, relations, areSpansGiven };
}
