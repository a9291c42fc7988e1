import {
  afterLineEnd,
  BLANK,
  CASELESS,
  charAt,
  classAt,
  codeAt,
  DIGIT,
  LINE_END,
  LOWER,
  MARK,
  skip,
  skipBack,
  SPACE,
  UPPER,
  WORD_PART,
} from '../characters';
import {
  ABBREVIATIONS,
  LABELLED_WORDS,
  LEADING_ABBREVIATIONS,
  NUMBERING_ABBREVIATIONS,
  SENTENCE_STARTERS,
  TITLES,
} from './english';

const PERIOD = 46;

/** Whether a capitalised word such as "The" or "However" stands at `index`. */
export function opensSentence(text: string, index: number): boolean {
  if (classAt(text, index) !== UPPER) return false;
  const end = skip(text, index, WORD_PART);
  const isLetter = end === index + 1 && codeAt(text, end) === PERIOD;
  return !isLetter && SENTENCE_STARTERS.has(text, index, end);
}

/** How many letters text[start, end) holds if it is single letters between periods, else 0. */
function initialCount(text: string, start: number, end: number): number {
  for (let index = start, count = 1; classAt(text, index) & (LOWER | UPPER); count++) {
    index = skip(text, index + 1, MARK, end);
    if (index === end) return count;
    if (codeAt(text, index++) !== PERIOD) break;
  }
  return 0;
}

/** Where the next token starts, or the end of the text if the paragraph has no more. */
function nextInParagraph(text: string, index: number): number {
  const next = skip(text, index, SPACE);
  if (classAt(text, next) !== LINE_END) return next;
  const onNextLine = skip(text, afterLineEnd(text, next), SPACE);
  return classAt(text, onNextLine) === LINE_END ? text.length : onNextLine;
}

/** Whether the single letter at `start` is an initial, unlike those of "So did I" and "plan B". */
function isInitial(text: string, start: number, next: number): boolean {
  if (classAt(text, start) !== UPPER) {
    // (b. 1950), z. B.
    const isBeforeInitial =
      classAt(text, next) & (LOWER | UPPER) && codeAt(text, skip(text, next + 1, MARK)) === PERIOD;
    return Boolean(isBeforeInitial) || charAt(text, start - 1) === '(';
  }
  const previousEnd = skipBack(text, start, SPACE);
  const previous = skipBack(text, previousEnd, WORD_PART);
  if (classAt(text, next) === DIGIT || LABELLED_WORDS.has(text, previous, previousEnd))
    return false;
  return !(text.startsWith('I.', start) && classAt(text, previous) === LOWER);
}

/** Whether the period at `end` belongs to the word text[start, end). */
export function ownsPeriod(text: string, start: number, end: number): boolean {
  const after = charAt(text, end + 1);
  if (after === '.' && charAt(text, end + 2) === '.') return false;
  if (LEADING_ABBREVIATIONS.has(text, start, end)) return true;
  const initials = initialCount(text, start, end);
  if (initials > 1) return true;
  if (after === '.') return ABBREVIATIONS.has(text, start, end);
  if (after === ',') return classAt(text, start) !== CASELESS;

  const next = nextInParagraph(text, end + 1);
  const following = classAt(text, next);
  const isCapitalised = classAt(text, start) === UPPER;
  if (following === DIGIT && NUMBERING_ABBREVIATIONS.has(text, start, end)) return true;
  let mayOwn: boolean;
  if (initials === 1) {
    mayOwn = isInitial(text, start, next);
  } else if (ABBREVIATIONS.has(text, start, end)) {
    mayOwn = following !== UPPER || !text.startsWith('etc', start);
  } else {
    mayOwn = isCapitalised && following === UPPER && TITLES.has(text, start, end);
  }
  // At the end of a sentence the treebank gives the period to the sentence.
  return mayOwn && next < text.length && !opensSentence(text, next);
}

/** Whether a sentence ends with the abbreviation text[start, end), which includes its period. */
export function endsSentence(text: string, start: number, end: number): boolean {
  return (
    opensSentence(text, skip(text, end, BLANK)) && !LEADING_ABBREVIATIONS.has(text, start, end - 1)
  );
}
