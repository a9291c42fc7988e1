import { argMax } from '../../base/numbers';
import type { Random } from '../../base/random';
import type { Counts } from './expected-hmm';
import type { NumberedText } from './numbered-text';

export interface Priors {
  order: 1 | 2;
  transitionPrior: number;
  emissionPrior: number;
}

/**
 * Samples the tags of a text under an HMM whose parameters are integrated out (Goldwater and
 * Griffiths 2007). Given all other events, an event's chance is (count + prior) / (total + priors).
 */
export class GibbsSampler implements Counts {
  readonly transitions: Float64Array;
  readonly emissions: Float64Array;
  private readonly historyTotals: Float64Array;
  private readonly tagTotals: Float64Array;
  /** The number of words that each tag may emit. */
  private readonly vocabularies: Float64Array;
  private readonly span: number;
  private readonly weights: Float64Array;

  /** `tags` is the first sample, and is changed in place. */
  constructor(
    private readonly text: NumberedText,
    readonly tags: Int32Array,
    private readonly priors: Priors,
    private readonly random: Random,
  ) {
    const { tagCount, tokens, allowed } = text;
    this.span = tagCount + 1;
    this.historyTotals = new Float64Array(this.span ** priors.order);
    this.transitions = new Float64Array(this.historyTotals.length * this.span);
    this.tagTotals = new Float64Array(tagCount);
    this.vocabularies = new Float64Array(tagCount);
    this.weights = new Float64Array(tagCount);
    this.emissions = text.newTable();
    const mayEmit = new Uint8Array(this.emissions.length);
    allowed.forEach((choices, token) => {
      for (const tag of choices) mayEmit[tokens[token]! * tagCount + tag] = 1;
    });
    mayEmit.forEach((may, at) => (this.vocabularies[at % tagCount]! += may));
    text.forEachSentence((first, end) => {
      for (let token = first; token <= end; token++) {
        this.countTransition(this.historyAt(token, first), this.tagAt(token, first, end), 1);
        if (token < end) this.countEmission(token, 1);
      }
    });
  }

  /** Draws each token's tag anew, with its chances raised to the power 1 / `temperature`. */
  sweep(temperature = 1): void {
    const { text, tags, weights } = this;
    text.forEachSentence((first, end) => {
      for (let token = first; token < end; token++) {
        const choices = text.allowed[token]!;
        if (choices.length === 1) continue;
        this.countAround(token, first, end, -1);
        this.weigh(token, first, end);
        if (temperature !== 1) sharpen(weights, choices.length, 1 / temperature);
        tags[token] = choices[draw(weights, choices.length, this.random)]!;
        this.countAround(token, first, end, 1);
      }
    });
  }

  /** log p(words, tags) */
  logProbability(): number {
    const { transitionPrior, emissionPrior } = this.priors;
    // Σ log(prior (prior + 1) … (prior + count - 1))
    const rising = (counts: Float64Array, priorOf: (at: number) => number): number => {
      let total = 0;
      for (let at = 0; at < counts.length; at++)
        for (let seen = 0; seen < counts[at]!; seen++) total += Math.log(priorOf(at) + seen);
      return total;
    };
    return (
      rising(this.transitions, () => transitionPrior) -
      rising(this.historyTotals, () => this.span * transitionPrior) +
      rising(this.emissions, () => emissionPrior) -
      rising(this.tagTotals, (tag) => this.vocabularies[tag]! * emissionPrior)
    );
  }

  /** Fills `weights` for a token whose events are not counted. */
  private weigh(token: number, first: number, end: number): void {
    const { text, span, transitions, historyTotals, emissions, weights } = this;
    const { order, transitionPrior: alpha, emissionPrior: beta } = this.priors;
    const choices = text.allowed[token]!;
    const row = text.tokens[token]! * text.tagCount;
    const history = this.historyAt(token, first);
    const kept = order === 2 ? (history % span) * span : 0;
    const [next, last] = [this.tagAt(token + 1, first, end), this.tagAt(token + 2, first, end)];
    const alphas = span * alpha;
    for (let index = 0; index < choices.length; index++) {
      const tag = choices[index]!;
      // Each of the token's transitions is counted before the next is weighed: they may be the same.
      const second = kept + tag;
      const event = history * span + tag;
      const secondEvent = second * span + next;
      let top =
        (emissions[row + tag]! + beta) *
        (transitions[event]! + alpha) *
        (transitions[secondEvent]! + Number(secondEvent === event) + alpha);
      let bottom =
        (this.tagTotals[tag]! + this.vocabularies[tag]! * beta) *
        (historyTotals[second]! + Number(second === history) + alphas);
      if (order === 2 && token + 1 < end) {
        const third = tag * span + next;
        const thirdEvent = third * span + last;
        const repeats = Number(thirdEvent === event) + Number(thirdEvent === secondEvent);
        top *= transitions[thirdEvent]! + repeats + alpha;
        bottom *=
          historyTotals[third]! + Number(third === history) + Number(third === second) + alphas;
      }
      weights[index] = top / bottom;
    }
  }

  private countAround(token: number, first: number, end: number, amount: number): void {
    this.countEmission(token, amount);
    for (let at = token; at <= Math.min(end, token + this.priors.order); at++)
      this.countTransition(this.historyAt(at, first), this.tagAt(at, first, end), amount);
  }

  private countEmission(token: number, amount: number): void {
    const tag = this.tags[token]!;
    this.emissions[this.text.tokens[token]! * this.text.tagCount + tag]! += amount;
    this.tagTotals[tag]! += amount;
  }

  private countTransition(history: number, tag: number, amount: number): void {
    this.transitions[history * this.span + tag]! += amount;
    this.historyTotals[history]! += amount;
  }

  private historyAt(token: number, first: number): number {
    const older = this.priors.order === 2 ? this.tagAt(token - 2, first, token) : 0;
    return older * this.span + this.tagAt(token - 1, first, token);
  }

  private tagAt(token: number, first: number, end: number): number {
    return token < first || token >= end ? this.text.tagCount : this.tags[token]!;
  }
}

/** Raises weights to a power above 1. That is slow, so those that it would make negligible are dropped. */
function sharpen(weights: Float64Array, count: number, power: number): void {
  const top = weights[argMax(weights, 0, count)]!;
  for (let index = 0; index < count; index++) {
    const share = weights[index]! / top;
    weights[index] = share < 1e-3 ? 0 : share === 1 ? 1 : share ** power;
  }
}

/** An index below `count`, in proportion to its weight. */
export function draw(weights: ArrayLike<number>, count: number, random: Random): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += weights[index]!;
  let [index, left] = [0, random.fraction() * total];
  while (index < count - 1 && (left -= weights[index]!) >= 0) index++;
  return index;
}
