// Where sentences end in a list of tokens that does not say.

const STOP = /^[.!?。｡！？؟।։።]+$/u;
const CLOSER = /^(?:''|[”’»)\]）」』]|-RRB-)$/u;
const CONTINUES_SPAN = /^[IELM][-_]|[-_][IELM]$/i;
/** A run without a stop is cut after this many tokens. */
const LONGEST_RUN = 500;
/** A file with more rows than this is not one sentence, although a blank line ends it. */
const LONGEST_LONE_SENTENCE = 100;

export const isStop = (word: string, tag?: string) => tag === 'SENT' || STOP.test(word);

/** Whether no blank line parts these rows, each of which has a word. Blank lines have none. */
export function isUnparted(words: readonly (string | undefined)[]): boolean {
  const first = words.findIndex((word) => word !== undefined);
  const last = words.findLastIndex((word) => word !== undefined);
  if (words.slice(first, last).includes(undefined)) return false;
  const endsWithBlankLine = last < words.length - 2;
  const startsSentence = (word = '', at: number) =>
    isStop(words[at - 1] ?? '') && /^[\p{Lu}\p{Lo}]/u.test(word);
  return (
    !endsWithBlankLine ||
    last - first > LONGEST_LONE_SENTENCE ||
    (isStop(words[last] ?? '') && words.some(startsSentence))
  );
}

export class Stops {
  private length = 0;
  private isStopped = false;
  private isInQuotes = false;
  private followsOutside = true;
  /** The two words before this one, joined. */
  private recent = '';
  private previous = '';

  /** Whether a token begins a sentence. Call it for each token in turn. */
  startsSentence(word: string, tag: string | undefined): boolean {
    const trails = isStop(word, tag) || CLOSER.test(word) || (word === '"' && this.isInQuotes);
    const goesOn = CONTINUES_SPAN.test(tag ?? '') && !this.followsOutside;
    // Where each character is a token, so is a decimal point.
    const isDecimal = /^\d\.$/.test(this.recent) && /^\d$/.test(word);
    const isDue = this.isStopped || this.length >= LONGEST_RUN;
    const starts = isDue && !trails && !goesOn && !isDecimal;
    if (starts) [this.length, this.isInQuotes] = [0, false];
    this.length++;
    if (word === '"') this.isInQuotes = !this.isInQuotes;
    this.isStopped = isStop(word, tag) || (this.isStopped && trails);
    [this.recent, this.previous] = [this.previous + word, word];
    this.followsOutside = /^[Oo0]$/.test(tag ?? '');
    return starts;
  }
}
