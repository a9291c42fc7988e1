import { combineHashes, findHash, hashText } from '../../features/hash';
import { normalise } from '../../features/spelling';

/** What a cutter knows of its corpus: a small number for each fact, and 0 for what is not known. */
export type Lexicon = (fact: number) => number;

/** The kinds of fact. Stored cutters depend on these numbers. */
export const FACT = {
  /** A token of several atoms, or the beginning of one. */
  token: 1,
  tokenStart: 2,
  /** A word, with its commonest tag; one that is written in small letters, or with a capital. */
  word: 3,
  small: 4,
  capital: 5,
  /** A token that was split, or left whole, in this way. */
  reading: 6,
  /** The fact that a token occurs, however it was split. */
  read: 7,
  /** The fact that a word occurs without its last letter or two. */
  root: 8,
  /** Two kinds of atom that meet, and whether a token mostly starts there. */
  joint: 9,
} as const;

export const folded = (text: string): string => normalise(text).toLowerCase();

export const factOf = (kind: number, text: string): number => combineHashes(kind, hashText(text));

export function lexiconOf(facts: Int32Array, values: Uint16Array): Lexicon {
  return (fact) => values[findHash(facts, fact)] ?? 0;
}

/** The source of a fact that several passages show, which is therefore known in every passage. */
export const SEVERAL = -1;

export class LexiconBuilder {
  /** `source` is the one passage that has the fact. `lead` is by how many votes `value` is ahead. */
  private readonly entries = new Map<number, { source: number; value: number; lead: number }>();

  /** A value that a fact has more often than all others together is the one that it keeps. */
  add(fact: number, source: number, value = 1): void {
    const entry = this.entries.get(fact);
    if (!entry) return void this.entries.set(fact, { source, value, lead: 1 });
    if (entry.source !== source) entry.source = SEVERAL;
    if (entry.lead === 0) entry.value = value;
    entry.lead += entry.value === value ? 1 : -1;
  }

  /**
   * The lexicon without one passage's own words, for learning from that passage. With them, a model
   * would trust it blindly.
   */
  without(source: number): Lexicon {
    return (fact) => {
      const entry = this.entries.get(fact);
      return entry && entry.source !== source ? entry.value : 0;
    };
  }

  arrays(): { facts: Int32Array; values: Uint16Array } {
    const facts = Int32Array.from(this.entries.keys()).sort();
    return { facts, values: Uint16Array.from(facts, (fact) => this.entries.get(fact)!.value) };
  }
}
