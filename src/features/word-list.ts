import { InputError } from '../base/problem';
import { splitSentences } from '../text/tokens';
import { combineHashes, findHash, hashText } from './hash';
import { matcherOf, type Pattern } from './patterns';
import { normalise } from './spelling';

const NO_VALUES: readonly string[] = [];
/** Templates name a value by one digit. */
const MAX_VALUES = 9;

/** Words and phrases with values, matched whatever their case. Only their hashes are kept. */
export class WordList {
  private readonly split: (readonly string[] | undefined)[];
  private readonly valueHashes: Int32Array;
  // Several templates ask about one word in a row.
  private lastKey = 0;
  private lastLabel = 0;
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
    this.split = labels.map(() => undefined);
    this.valueHashes = new Int32Array(labels.length * MAX_VALUES);
  }

  valuesOf(key: number): readonly string[] {
    return this.valuesOfLabel(this.labelOf(key));
  }

  /** The hash of one of a word's values; of the empty string where it has none. */
  valueHashOf(key: number, field: number): number {
    const row = MAX_VALUES * (key === this.lastKey ? this.lastLabel : this.labelOf(key));
    return this.valueHashes[row + field] || this.hashValues(row)[row + field]!;
  }

  private hashValues(row: number): Int32Array {
    const label = row === 0 ? '' : (this.labels[row / MAX_VALUES] ?? '');
    for (let field = 0, start = 0; field < MAX_VALUES; field++) {
      const tab = label.indexOf('\t', start);
      const end = tab < 0 ? label.length : tab;
      this.valueHashes[row + field] = hashText(label, start, end);
      start = end + 1;
    }
    return this.valueHashes;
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

  private labelOf(key: number): number {
    if (key !== this.lastKey) {
      const index = findHash(this.keys, key);
      this.lastKey = key;
      this.lastLabel = index < 0 ? 0 : this.labelIndexes[index]!;
    }
    return this.lastLabel;
  }

  private valuesOfLabel(label: number): readonly string[] {
    return label === 0
      ? NO_VALUES
      : (this.split[label] ??= this.labels[label]?.split('\t') ?? NO_VALUES);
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
