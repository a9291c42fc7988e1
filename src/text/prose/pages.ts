import { BLANK, graphemeBoundary, seek, skipBack, SPACE } from '../characters';
import { MAX_BLOCK_LENGTH } from '../limits';
import { segment } from '../segment';
import type { ProseBlock } from './block';
import { Draft } from './draft';
import { plainScanner } from './plain';
import type { Region, Scanner } from './scanner';

/**
 * A document is read in pages. What a page holds and where it ends depend only on the scanner's
 * state and on this many characters from its start. So reading can resume at any page's start,
 * and an index, a stream and a whole string all give the same blocks.
 */
export const PAGE_REACH = MAX_BLOCK_LENGTH + 1;

/** How much of a full page is searched for the start of a sentence. */
const TAIL_LENGTH = 640;
/** Sentence starts this near the tail's ends may be artefacts of cutting it out. */
const TAIL_MARGIN = 32;

function afterLastBlankLine(text: string): number {
  // Searching forwards is many times faster than lastIndexOf, which matters in a very long line.
  const first = text.indexOf('\n');
  if (first < 0) return 0;
  for (let end = text.lastIndexOf('\n'); end > first; end = text.lastIndexOf('\n', end - 1)) {
    let index = end - 1;
    while (text[index] === ' ' || text[index] === '\t' || text[index] === '\r') index--;
    if (text[index] === '\n') return end + 1;
  }
  return 0;
}

function sentenceStartsNearEnd(text: string): number[] {
  const origin = text.length - TAIL_LENGTH;
  const { starts, sentenceEnds } = segment(text.slice(origin));
  return Array.from(sentenceEnds.subarray(0, -1), (token) => starts[token]!)
    .filter((start) => start > TAIL_MARGIN && start < TAIL_LENGTH - TAIL_MARGIN)
    .map((start) => origin + start);
}

/** The best place to end a page within `text`. */
function pageEnd(text: string, keepsLines: boolean): number {
  const paragraphStart = afterLastBlankLine(text);
  if (paragraphStart > 0) return paragraphStart;

  const half = text.length >> 1;
  const sentenceStarts = sentenceStartsNearEnd(text);
  const lineOpening = sentenceStarts
    .map((start) => skipBack(text, start, SPACE, half))
    .findLast((start) => text[start - 1] === '\n');
  if (lineOpening !== undefined) return lineOpening;
  if (keepsLines && text.includes('\n', half)) return text.lastIndexOf('\n') + 1;
  const sentenceStart = sentenceStarts.at(-1);
  if (sentenceStart !== undefined) return sentenceStart;

  const tailStart = text.length - TAIL_LENGTH;
  if (seek(text, tailStart, BLANK) < text.length) return skipBack(text, text.length, ~BLANK);
  const afterStatement = text.slice(tailStart).search(/[>;,]/) + 1;
  if (afterStatement > 0) return tailStart + afterStatement;
  return graphemeBoundary(text, text.length - 64, text.length - 2);
}

/**
 * A text as scanners see it. A byte-order mark becomes a line end, so that they find a line's
 * syntax after it.
 */
export function withLineFeeds(source: string): string {
  const text = source.includes('\r') ? source.replace(/\r(?!\n)/g, '\n') : source;
  return text.startsWith('\ufeff') ? `\n${text.slice(1)}` : text;
}

/** The page at the start of `ahead`, which is PAGE_REACH characters or the rest of the document. */
export function cutPage(ahead: string, scanner: Scanner, state: unknown): string {
  const text = withLineFeeds(ahead);
  if (text.length < PAGE_REACH) return text;
  const full = text.slice(0, MAX_BLOCK_LENGTH);
  // Markup is rather cut inside a sentence than inside a line.
  const usual = () => pageEnd(full, scanner !== plainScanner);
  return full.slice(0, scanner.pageEnd?.(full, state, usual) ?? usual());
}

/** The blocks of a region of the page that starts at `origin`. */
export function blocksOf(page: string, origin: number, region: Region): ProseBlock[] {
  const { start, end, mask, isAllProse } = region;
  const draft = new Draft(page.slice(start, end));
  mask?.(draft);
  const blocks = draft.blocks(origin + start);
  return mask && !isAllProse ? blocks.filter(hasWords) : blocks;
}

/**
 * Whether a block has any words. What masking leaves of a row of badges or a ruled line is not
 * prose.
 */
function hasWords({ text, hidden }: ProseBlock): boolean {
  const isWord = (start: number, end?: number) => /[\p{L}\p{N}]/u.test(text.slice(start, end));
  return (
    hidden.some(({ start }, index) => isWord(hidden[index - 1]?.end ?? 0, start)) ||
    isWord(hidden.at(-1)?.end ?? 0)
  );
}
