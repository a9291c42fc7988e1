// Frequency lists of matches, and their collocates.
import { ratio, sum } from '../base/numbers';
import { detached } from '../base/memo';
import type { Match } from './match';

export const USUAL_WINDOW = 3;

/** Rows of cells, of which the first names the columns. */
export type CountTable = (string | number)[][];

function count(counts: Map<string, number>, key: string | undefined): void {
  if (key === undefined) return;
  const known = counts.get(key);
  counts.set(known ? key : detached(key), (known ?? 0) + 1);
}

const rounded = (value: number) => Number(value.toFixed(2));
const inOrder = (a: string, b: string) => (a < b ? -1 : Number(a > b));

export class Counts {
  private readonly files = new Map<string, { tokens: number; matches: Map<string, number> }>();
  /** How often each value occurs: anywhere, and near a match. */
  private readonly anywhere = new Map<string, number>();
  private readonly near = new Map<string, number>();

  /** `window` is how many tokens to each side of a match count as near, within its sentence. */
  constructor(
    private readonly attribute: string,
    private readonly window = USUAL_WINDOW,
  ) {}

  /**
   * Counts a sentence. `values` has one for each token of a sentence. A token without a value is
   * not counted.
   */
  add(file: string, values: readonly (string | undefined)[], matches: readonly Match[]): void {
    const own = this.files.get(file) ?? { tokens: 0, matches: new Map<string, number>() };
    this.files.set(file, own);
    own.tokens += values.filter((value) => value !== undefined).length;
    for (const value of values) count(this.anywhere, value);
    // A token between two matches counts once, so that it is never near more often than it occurs.
    const near = new Set<number>();
    for (const { start, end } of matches) {
      const matched = values.slice(start, end);
      if (!matched.includes(undefined)) count(own.matches, matched.join(' '));
      for (
        let at = Math.max(0, start - this.window);
        at < Math.min(values.length, end + this.window);
        at++
      )
        if (at < start || at >= end) near.add(at);
    }
    for (const at of near) count(this.near, values[at]);
  }

  /**
   * The frequency list, commonest first. A rate is per million tokens, punctuation included, of the
   * file or of all.
   */
  frequencies(isByFile: boolean): CountTable {
    const rowsOf = (matches: ReadonlyMap<string, number>, tokens: number) =>
      [...matches]
        .sort(([a, m], [b, n]) => n - m || inOrder(a, b))
        .map(([value, n]) => [value, n, rounded(1e6 * ratio(n, tokens))]);
    const head = [this.attribute, 'count', 'per million'];
    if (isByFile)
      return [
        ['file', ...head],
        ...[...this.files].flatMap(([file, own]) =>
          rowsOf(own.matches, own.tokens).map((row) => [file, ...row]),
        ),
      ];
    const all = new Map<string, number>();
    for (const { matches } of this.files.values())
      matches.forEach((n, value) => all.set(value, (all.get(value) ?? 0) + n));
    return [head, ...rowsOf(all, sum([...this.files.values()].map(({ tokens }) => tokens)))];
  }

  /** logDice = 14 + log2(2 × together / (matches + anywhere)) (Rychlý 2008). The strongest first. */
  collocates(): CountTable {
    const matches = sum([...this.files.values()].map((own) => sum(own.matches.values())));
    const rows = [...this.near].map(([value, together]) => {
      const anywhere = this.anywhere.get(value)!;
      return {
        value,
        together,
        anywhere,
        logDice: 14 + Math.log2((2 * together) / (matches + anywhere)),
      };
    });
    rows.sort((a, b) => b.logDice - a.logDice || inOrder(a.value, b.value));
    return [
      [this.attribute, 'together', 'anywhere', 'logDice'],
      ...rows.map(({ value, together, anywhere, logDice }) => [
        value,
        together,
        anywhere,
        rounded(logDice),
      ]),
    ];
  }
}
