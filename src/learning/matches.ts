// Counts of what was found and what was there to find, and the scores that follow from them.
import { ratio, sum } from '../base/numbers';

interface Counts {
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
