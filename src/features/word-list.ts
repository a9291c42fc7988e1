import { InputError } from '../base/problem';
import { splitSentences } from '../text/tokens';
import { combineHashes, findHash, hashText } from './hash';
import { matcherOf, type Pattern } from './patterns';
import { normalise } from './spelling';

const NO_VALUES: readonly string[] = [];

/** Words and phrases with values, matched whatever their case. Only their hashes are kept. */
export class WordList {
  private readonly split = new Map<number, readonly string[]>();
  private readonly matchPatterns: ReturnType<typeof matcherOf>;

  /**
   * `keys` are sorted, and `labelIndexes` runs beside them. A label is an entry's values with tabs
   * between. Label 0 is empty: its key only starts a longer phrase.
   */
  constructor(
    readonly keys: Int32Array,
    readonly labelIndexes: Uint16Array,
    readonly labels: readonly string[],
    readonly patterns: readonly Pattern[] = [],
  ) {
    this.matchPatterns = matcherOf(patterns);
  }

  valuesOf(key: number): readonly string[] {
    return this.valuesOfLabel(this.labelIndexes[findHash(this.keys, key)] ?? 0);
  }

  /** Marks the longest listed phrases, from the left: `B-value`, then `I-value`; empty elsewhere. */
  markPhrases(words: readonly string[], field = 0): string[] {
    const keys = words.map(listKeyOf);
    const matches = this.patterns.length > 0 ? this.matchPatterns(words) : [];
    const marks = keys.map(() => '');
    for (let start = 0; start < keys.length;) {
      let matchEnd = start + 1;
      let value: string | undefined;
      for (let end = start + 1, key = keys[start]!; ; key = combineHashes(key, keys[end++]!)) {
        const index = findHash(this.keys, key);
        if (index < 0) break;
        const found = this.valuesOfLabel(this.labelIndexes[index]!)[field];
        if (found) [matchEnd, value] = [end, found];
        if (end === keys.length) break;
      }
      for (const match of matches) {
        if (match.start === start && (match.end > matchEnd || !value))
          [matchEnd, value] = [match.end, match.value];
      }
      if (value) marks.fill(`I-${value}`, start, matchEnd)[start] = `B-${value}`;
      start = matchEnd;
    }
    return marks;
  }

  private valuesOfLabel(label: number): readonly string[] {
    if (label === 0) return NO_VALUES;
    if (!this.split.has(label)) this.split.set(label, this.labels[label]?.split('\t') ?? NO_VALUES);
    return this.split.get(label)!;
  }
}

/** The name of the list that a tag set's terms make. */
export const TERM_LIST = 'listed-terms';

export type WordLists = ReadonlyMap<string, WordList>;

const MAX_LABELS = 2 ** 16;

function listKeyOf(word: string): number {
  return hashText(normalise(word).toLowerCase());
}

/** Builds a word list. Each entry is a word or phrase, and its label. */
export function buildWordList(
  entries: Iterable<readonly [string, string]>,
  patterns: readonly Pattern[] = [],
): WordList {
  const labels = new Map([['', 0]]);
  const found = new Map<number, number>();
  const add = (words: string[], value: number): void => {
    let key = 0;
    for (const word of words) {
      key = key ? combineHashes(key, listKeyOf(word)) : listKeyOf(word);
      if (!found.has(key)) found.set(key, 0);
    }
    if (key) found.set(key, value);
  };
  for (const [entry, label] of entries) {
    if (!labels.has(label)) labels.set(label, labels.size);
    if (labels.size > MAX_LABELS)
      throw new InputError(`A word list may have ${MAX_LABELS - 1} different values.`);
    // Corpora and the tokenizer may cut "Winston-Salem" differently, so both ways match.
    add(entry.trim().split(/\s+/), labels.get(label)!);
    if (/\P{L}/u.test(entry)) {
      const words = splitSentences(entry).flatMap((tokens) => tokens.map(({ text }) => text));
      add(words, labels.get(label)!);
    }
  }
  const keys = Int32Array.from(found.keys()).sort();
  return new WordList(
    keys,
    Uint16Array.from(keys, (key) => found.get(key)!),
    [...labels.keys()],
    patterns,
  );
}
