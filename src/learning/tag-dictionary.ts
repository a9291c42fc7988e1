import { InputError } from '../base/problem';
import type { Sentence } from '../corpus/sentence';

/** The tags that each word may take. */
export type TagDictionary = Map<string, string[]>;

/** Adds every tag that a word has in the sentences. */
export function dictionaryOf(
  sentences: readonly Sentence[],
  dictionary: TagDictionary = new Map(),
): TagDictionary {
  for (const { tokens } of sentences) {
    for (const { text, tag } of tokens) {
      const tags = dictionary.get(text) ?? [];
      if (tag !== undefined && !tags.includes(tag)) dictionary.set(text, [...tags, tag]);
    }
  }
  return dictionary;
}

/**
 * Reads lines such as `fish NOUN VERB`, each as a run of tagged tokens. After a tab, the word may
 * have had spaces in it.
 */
export function parseWordTags(text: string, file: string): Sentence[] {
  return text.split(/\r\n?|\n/).flatMap((written, index) => {
    const row = written.trim();
    if (row === '' || (/^#+ /.test(row) && /\p{Ll}/u.test(row))) return [];
    const cut = row.search(row.includes('\t') ? /\t/ : /\s/);
    if (cut < 0)
      throw new InputError({
        file,
        line: index + 1,
        column: 1,
        cause: `"${row}" has no tags after it`,
      });
    // A comma is a tag in some tag sets, so it parts tags only straight after one.
    const tags = row
      .slice(cut)
      .trim()
      .split(/(?<=[^\s,]),\s*(?=\S)|\s+/);
    return [{ file, tokens: tags.map((tag) => ({ text: row.slice(0, cut).trim(), tag })) }];
  });
}

/** Whether lines of columns are running text, with sentences that repeat words, and not a list. */
export function hasSentences(text: string): boolean {
  const rows = text
    .trim()
    .split(/\r\n?|\n/)
    .map((row) => row.trim().split(/\s+/));
  const firsts = rows.map(([first]) => first).filter(Boolean);
  return firsts.length < rows.length && new Set(firsts).size < firsts.length;
}
