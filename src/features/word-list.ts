import { InputError } from '../base/problem';
import { splitSentences } from '../text/tokens';
import { combineHashes, findHash, hashText } from './hash';
import { normalise } from './spelling';

/** Words and phrases with a value each, matched whatever their case. Only hashes are kept. */
export interface WordList {
  /** Sorted. */
  keys: Int32Array;
  /** Indexes into `labels`. Label 0 is empty: the key only starts a longer phrase. */
  values: Uint16Array;
  labels: readonly string[];
}

export type WordLists = ReadonlyMap<string, WordList>;

const MAX_LABELS = 2 ** 16;

export function listKeyOf(word: string): number {
  return hashText(normalise(word).toLowerCase());
}

/** Each entry is a word or phrase, and its value. */
export function buildWordList(entries: Iterable<readonly [string, string]>): WordList {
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
  return {
    keys,
    values: Uint16Array.from(keys, (key) => found.get(key)!),
    labels: [...labels.keys()],
  };
}

/** The value of a word, empty where it is not listed. */
export function lookUp(list: WordList, key: number): string {
  const index = findHash(list.keys, key);
  return index < 0 ? '' : list.labels[list.values[index]!]!;
}

/** Marks the longest listed phrases, from the left: `B-value`, then `I-value`; empty elsewhere. */
export function matchPhrases(list: WordList, keys: readonly number[]): string[] {
  const marks = keys.map(() => '');
  for (let start = 0; start < keys.length;) {
    let [matchEnd, value] = [start + 1, 0];
    for (let end = start + 1, key = keys[start]!; ; key = combineHashes(key, keys[end++]!)) {
      const index = findHash(list.keys, key);
      if (index < 0) break;
      if (list.values[index]) [matchEnd, value] = [end, list.values[index]];
      if (end === keys.length) break;
    }
    if (value) {
      marks.fill(`I-${list.labels[value]!}`, start, matchEnd)[start] = `B-${list.labels[value]!}`;
    }
    start = matchEnd;
  }
  return marks;
}
