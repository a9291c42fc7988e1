/** Latin ligatures, full-width Latin letters, and an accent that is typed for an apostrophe. */
export const STAND_IN =
  /[\ufb00-\ufb06Ａ-Ｚａ-ｚ]|´(?=[a-zA-Z])|`(?=(?:[smdtSMDT]|re|ve|ll|RE|VE|LL)(?![\w`]))/g;

/** A word with plain letters and apostrophes in the place of those that stand in for them. */
export function withPlainLetters(word: string): string {
  // Searching is several times quicker than replacing nothing.
  if (word.search(STAND_IN) < 0) return word;
  return word.replace(STAND_IN, (found) => ('´`'.includes(found) ? "'" : found.normalize('NFKC')));
}
