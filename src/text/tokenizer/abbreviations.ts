import {
  BLANK,
  charAt,
  classAt,
  codeAt,
  DIGIT,
  LETTER,
  LOWER,
  MARK,
  skip,
  UPPER,
  WORD_PART,
} from '../characters';
import {
  ABBREVIATIONS,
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
  const isInitial = end === index + 1 && codeAt(text, end) === PERIOD;
  return !isInitial && SENTENCE_STARTERS.has(text, index, end);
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

/** Whether the single period at `end` belongs to the word text[start, end). */
export function ownsPeriod(text: string, start: number, end: number): boolean {
  if (LEADING_ABBREVIATIONS.has(text, start, end)) return true;
  const initials = initialCount(text, start, end);
  if (initials > 1) return true;

  const next = skip(text, end + 1, BLANK);
  const following = classAt(text, next);
  const isCapitalised = classAt(text, start) === UPPER;
  if (charAt(text, end + 1) === ',' && classAt(text, start) & LETTER) return end - start <= 5;
  if (following === DIGIT && NUMBERING_ABBREVIATIONS.has(text, start, end)) return true;

  // At the end of a sentence the treebank gives the period to the sentence.
  if (next === text.length || opensSentence(text, next)) return false;
  if (ABBREVIATIONS.has(text, start, end)) return true;
  if (initials === 1) return isCapitalised && following !== DIGIT;
  return isCapitalised && following === UPPER && TITLES.has(text, start, end);
}

/** Whether a sentence ends with the abbreviation text[start, end), which includes its period. */
export function endsSentence(text: string, start: number, end: number): boolean {
  return (
    opensSentence(text, skip(text, end, BLANK)) && !LEADING_ABBREVIATIONS.has(text, start, end - 1)
  );
}
