// Counts of what was found and what was there to find, and the scores that follow from them.
import { ratio, sum } from '../base/numbers';
import type { Span } from '../document/iob';
import type { Evaluation } from '../models/report';

export interface Counts {
  gold: number;
  predicted: number;
  right: number;
}

export class Matches {
  private readonly byName = new Map<string, Counts>();

  of(name: string): Counts {
    let counts = this.byName.get(name);
    if (!counts) this.byName.set(name, (counts = { gold: 0, predicted: 0, right: 0 }));
    return counts;
  }

  /** Counts spans as conlleval does, by type and both ends, and returns how many are right. */
  addSpans(gold: readonly Span[], predicted: readonly Span[]): number {
    const byStart = new Map(gold.map((span) => [span.start, span]));
    for (const { type } of gold) this.of(type).gold++;
    for (const { type } of predicted) this.of(type).predicted++;
    const right = predicted.filter(
      ({ type, start, end }) =>
        byStart.get(start)?.end === end && byStart.get(start)!.type === type,
    );
    for (const { type } of right) this.of(type).right++;
    return right.length;
  }

  /** The most frequent first. */
  scores(): [string, ReturnType<typeof scoresOf>][] {
    return [...this.byName]
      .sort(([, a], [, b]) => b.gold - a.gold)
      .map(([name, counts]) => [name, scoresOf(counts)]);
  }

  overall(): ReturnType<typeof scoresOf> {
    const total = (key: keyof Counts): number =>
      sum([...this.byName.values()].map((counts) => counts[key]));
    return scoresOf({ gold: total('gold'), predicted: total('predicted'), right: total('right') });
  }
}

function scoresOf({ gold, predicted, right }: Counts) {
  return {
    precision: ratio(right, predicted),
    recall: ratio(right, gold),
    f1: ratio(2 * right, gold + predicted),
    support: gold,
  };
}

const BINS = 10;

/** The expected calibration error: the gap between probability and accuracy, in bins of probability. */
export class Calibration {
  /** For each bin, how much more was expected to be right than was. */
  private readonly gaps = new Array<number>(BINS).fill(0);
  private count = 0;

  add(p: number, isRight: boolean): void {
    this.gaps[Math.min(BINS - 1, Math.floor(p * BINS))]! += p - Number(isRight);
    this.count++;
  }

  error(): number {
    return ratio(sum(this.gaps.map(Math.abs)), this.count);
  }
}

/** Something that is right where the corpus has the same key. */
export interface Keyed {
  key: string;
  label: string;
  p?: number;
}

export class MarkTally {
  private readonly matches = new Matches();
  private readonly calibration = new Calibration();

  add(gold: readonly Keyed[], found: readonly Keyed[]): void {
    const wanted = new Map(gold.map(({ key, label }) => [key, label]));
    for (const label of wanted.values()) this.matches.of(label).gold++;
    for (const { key, label, p = 1 } of found) {
      const isRight = wanted.delete(key);
      this.matches.of(label).predicted++;
      this.matches.of(label).right += Number(isRight);
      this.calibration.add(p, isRight);
    }
  }

  scores(): NonNullable<Evaluation['relations']> {
    return {
      ...this.matches.overall(),
      types: this.matches.scores().map(([type, scores]) => ({ type, ...scores })),
      calibrationError: this.calibration.error(),
    };
  }
}
