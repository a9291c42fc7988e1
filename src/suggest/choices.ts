// How likely each label is for a word or a span, to order the picker by.
import { iob2Of } from '../document/iob';
import { decode, type Pins } from '../models/decode';
import type { Model, SentenceInput } from '../models/model';
import type { Range } from '../base/range';

/** The probability of each run of tags from `start` on, by the chain rule, under the other pins. */
function chanceOf(model: Model, input: SentenceInput, pins: Pins, start: number, tags: string[]) {
  const trial = input.words.map((_, i) =>
    i >= start && i < start + tags.length ? undefined : pins[i],
  );
  const { tags: known } = model.info;
  let p = 1;
  for (const [at, tag] of tags.entries()) {
    if (!known.includes(tag) || p === 0) return 0;
    const { marginals } = decode(model, input, { pins: trial, marginals: true });
    p *= marginals![(start + at) * known.length + known.indexOf(tag)]!;
    trial[start + at] = tag;
  }
  return p;
}

/** A longer span gets no probabilities: it is hardly an entity, and computing them would be slow. */
const LONGEST_WEIGHED = 20;

/** The chance that the words are a span of each label. The label '' stands for no span. */
export function spanChances(
  model: Model,
  input: SentenceInput,
  pins: Pins,
  { start, end }: Range,
  labels: readonly string[],
): number[] | undefined {
  const length = end - start;
  if (length > LONGEST_WEIGHED) return undefined;
  return labels.map((type) => {
    const tags = iob2Of(type ? [{ start: 0, end: length, type }] : [], length);
    return chanceOf(model, input, pins, start, tags);
  });
}

/** The chance of each tag for one word, as if it were not confirmed. */
export function wordChances(
  model: Model,
  input: SentenceInput,
  pins: Pins,
  index: number,
  labels: readonly string[],
): number[] {
  const others = pins.map((pin, i) => (i === index ? undefined : pin));
  const { marginals } = decode(model, input, { pins: others, marginals: true });
  const { tags } = model.info;
  const row = marginals!.subarray(index * tags.length, (index + 1) * tags.length);
  return labels.map((label) => row[tags.indexOf(label)] ?? 0);
}
