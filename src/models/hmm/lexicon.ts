import * as v from 'valibot';
import { StringListSchema } from '../../base/string-list';
import { arrayOf, expectIntact, settingsOf, type Parameters } from '../parameters';

/** For each word, an amount (a count or a probability) for each tag that it has. */
export class LexiconBuilder {
  /** Tags and amounts, alternating. */
  private readonly entries = new Map<string, number[]>();

  add(word: string, tag: number, amount: number): void {
    const pairs = this.entries.get(word);
    if (!pairs) return void this.entries.set(word, [tag, amount]);
    let at = 0;
    while (at < pairs.length && pairs[at] !== tag) at += 2;
    if (at < pairs.length) pairs[at + 1]! += amount;
    else pairs.push(tag, amount);
  }

  /** The stored lexicon, with `arrays` beside its own. */
  store(kind: string, arrays: Parameters['arrays']): Parameters {
    const ends = new Int32Array(this.entries.size);
    const [tags, amounts]: [number[], number[]] = [[], []];
    let id = 0;
    for (const pairs of this.entries.values()) {
      for (let at = 0; at < pairs.length; at += 2) {
        tags.push(pairs[at]!);
        amounts.push(pairs[at + 1]!);
      }
      ends[id++] = tags.length;
    }
    return {
      kind,
      settings: { words: [...this.entries.keys()] },
      arrays: {
        ...arrays,
        wordEnds: ends,
        wordTags: new Uint16Array(tags),
        wordAmounts: new Float64Array(amounts),
      },
    };
  }
}

export class Lexicon {
  readonly words: readonly string[];
  private readonly ids = new Map<string, number>();
  private readonly ends: Int32Array;
  private readonly tags: Uint16Array;
  private readonly amounts: Float64Array;

  constructor(
    parameters: Parameters,
    readonly tagCount: number,
  ) {
    this.words = settingsOf(parameters, v.object({ words: StringListSchema })).words;
    this.words.forEach((word, id) => this.ids.set(word, id));
    this.ends = arrayOf(parameters, 'wordEnds', 'i32', this.words.length);
    this.tags = arrayOf(parameters, 'wordTags', 'u16', this.ends.at(-1) ?? 0);
    this.amounts = arrayOf(parameters, 'wordAmounts', 'f64', this.tags.length);
    expectIntact(
      this.ends.every((end, id) => end >= this.startOf(id)) &&
        this.tags.every(
          (tag, at) => tag < tagCount && this.amounts[at]! >= 0 && this.amounts[at]! < 1e15,
        ),
      'lexicon',
    );
  }

  idOf(word: string): number | undefined {
    return this.ids.get(word);
  }

  total(id: number): number {
    let total = 0;
    for (let at = this.startOf(id); at < this.ends[id]!; at++) total += this.amounts[at]!;
    return total;
  }

  /** The amounts of some words, summed by tag. */
  amountsOf(ids: Iterable<number>): number[] {
    const row = new Array<number>(this.tagCount).fill(0);
    for (const id of ids) {
      for (let at = this.startOf(id); at < this.ends[id]!; at++)
        row[this.tags[at]!]! += this.amounts[at]!;
    }
    return row;
  }

  private startOf(id: number): number {
    return id === 0 ? 0 : this.ends[id - 1]!;
  }
}
