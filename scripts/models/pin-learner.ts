// Learns a pin head through the chain: it maximises p(right tags | words, pin), with Adam.
import { range } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { masked } from '../../src/lattice/constraints';
import { forwardBackward } from '../../src/lattice/inference';
import type { Lattice } from '../../src/lattice/lattice';
import { NO_TAG } from '../../src/models/training';
import {
  addPull,
  blankPinHead,
  linksOf,
  type PinHead,
  type Pinned,
} from '../../src/models/vectors/pin-head';

/** One correction, in its sentence. */
export interface Lesson extends Pinned {
  /** Under the pins, without any pull. */
  lattice: Lattice;
  gold: readonly number[];
  weight: number;
}

const [WIDTH, EPOCHS, BATCH] = [48, 4, 64];
const [RATE, WEIGHT_DECAY] = [0.006, 0.05];

/** Adds the gradient of the lesson's loss to `gradient`, and returns the loss. */
export function addGradient(
  head: PinHead,
  { lattice, gold, weight, ...sentence }: Lesson,
  temperature: number,
  gradient: PinHead,
): number {
  const { tagCount, width } = head;
  const links = linksOf(tagCount, sentence);
  const emissions = Float32Array.from(lattice.emissions);
  const unitsOfLinks = links.map((link) => addPull(head, link, emissions, tagCount));
  const pulled = { ...lattice, emissions };
  const mask = gold.map((tag) => (tag === NO_TAG ? undefined : [tag]));
  const free = forwardBackward(pulled, { temperature });
  const bound = forwardBackward(masked(pulled, mask), { temperature });
  if (bound.logZ === -Infinity) return 0;

  links.forEach(({ word, share, inputs, shapes }, at) => {
    const units = unitsOfLinks[at]!;
    const ofTags = range(tagCount).map((tag) => {
      const cell = word * tagCount + tag;
      return (weight * share * (free.marginals[cell]! - bound.marginals[cell]!)) / temperature;
    });
    const ofShapes = shapes.map((row) => row.reduce((dot, by, tag) => dot + by * ofTags[tag]!, 0));
    const ofUnits = new Float32Array(width);
    [...ofTags, ...ofShapes].forEach((slope, out) => {
      for (let unit = 0; unit < width; unit++) {
        if (units[unit] === 0) continue;
        gradient.output[out * width + unit]! += slope * units[unit]!;
        ofUnits[unit]! += slope * head.output[out * width + unit]!;
      }
    });
    for (const [index, value] of inputs) {
      for (let unit = 0; unit < width; unit++)
        gradient.hidden[index * width + unit]! += value * ofUnits[unit]!;
    }
  });
  return weight * (free.logZ - bound.logZ);
}

export function learnPinHead(lessons: readonly Lesson[], temperature: number): PinHead {
  const random = new Random(1);
  const blank = () => blankPinHead(lessons[0]!.lattice.tagCount, WIDTH);
  const [head, gradient, means, squares] = [blank(), blank(), blank(), blank()];
  head.hidden = head.hidden.map(() => 0.3 * (random.fraction() - 0.5));
  const order = range(EPOCHS).flatMap(() => random.shuffled(lessons));
  for (let first = 0, step = 1; first < order.length; first += BATCH, step++) {
    for (const lesson of order.slice(first, first + BATCH))
      addGradient(head, lesson, temperature, gradient);
    const progress = first / order.length;
    const rate = RATE * Math.min(10 * progress, 1 - progress);
    const unbiased = 1 - 0.999 ** step;
    for (const layer of ['hidden', 'output'] as const) {
      const [weights, mean, square] = [head[layer], means[layer], squares[layer]];
      gradient[layer].forEach((slope, at) => {
        mean[at]! += 0.1 * (slope - mean[at]!);
        square[at]! += 0.001 * (slope * slope - square[at]!);
        const direction = mean[at]! / (Math.sqrt(square[at]! / unbiased) + 1e-6);
        weights[at]! -= rate * (direction + WEIGHT_DECAY * weights[at]!);
      });
      gradient[layer].fill(0);
    }
  }
  return head;
}
