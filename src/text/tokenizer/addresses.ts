import {
  BLANK,
  charAt,
  classAt,
  EMOJI,
  matchEnd,
  skipBack,
  UNSPACED,
  WORD_PART,
} from '../characters';
import { WordSet } from './word-set';

const URL_START = /[a-zA-Z]{2,10}:\/\/|www\.|WWW\.|mailto:/y;
const HOST_START = /[\p{L}\d]/uy;
const PATH_START = /(?:\/[\p{L}\p{M}\d_.-]{1,64}\/|(?:~|\.\.?)\/|[a-zA-Z]:\\)[\p{L}\d_]/uy;
const EXTENSIONS = new WordSet(`
  txt md pdf doc docx xls xlsx ppt pptx csv tsv json xml yml yaml toml htm html css js ts jsx tsx mjs
  py rb rs java cpp sh png jpg jpeg gif svg zip gz exe wpd`);
const NOT_IN_ADDRESS = '<>"`|{}“”«»‘’—…，。、；：！？（）「」';
const NOT_LAST = `.,;:!?'*([`;

/** The end of an address that has begun at `start`, less the punctuation around it. */
export function addressEnd(text: string, start: number, limit: number): number {
  let end = start;
  let depth = 0;
  for (let index = start; index < limit; index++) {
    const kind = classAt(text, index);
    if (kind & (BLANK | EMOJI | UNSPACED)) break;
    if (kind & WORD_PART) {
      end = index + 1;
      continue;
    }
    const character = charAt(text, index);
    if (NOT_IN_ADDRESS.includes(character) || character === '\ufffc') break;
    if (character === '(' || character === '[') depth++;
    else if ((character === ')' || character === ']') && --depth < 0) break;
    if (!NOT_LAST.includes(character)) end = index + 1;
  }
  return end;
}

export function startsUrl(text: string, index: number): boolean {
  const end = matchEnd(URL_START, text, index);
  return end > 0 && (text[end - 1] === '/' || matchEnd(HOST_START, text, end) > 0);
}

export function startsPath(text: string, index: number): boolean {
  return matchEnd(PATH_START, text, index) > 0;
}

/** The end of the word parts from `start` that single characters of `joiners` connect. */
export function joinedEnd(text: string, start: number, limit: number, joiners: string): number {
  let end = start;
  while (end < limit) {
    const isPart = classAt(text, end) & WORD_PART;
    if (!isPart && !(joiners.includes(text[end]!) && classAt(text, end + 1) & WORD_PART)) break;
    end++;
  }
  return end;
}

/** The end of the e-mail address whose name ends at `index`, or 0. Archives shorten it with dots. */
export function emailEnd(text: string, index: number, limit: number): number {
  const at = text.startsWith('...@', index) ? index + 3 : index;
  const isAddress = charAt(text, at) === '@' && classAt(text, at + 1) & WORD_PART;
  return isAddress ? joinedEnd(text, at + 1, limit, '._-') : 0;
}

/** Whether text[start, end) ends like the name of a file. */
export function endsWithExtension(text: string, start: number, end: number): boolean {
  const extension = skipBack(text, end, WORD_PART, start);
  return extension > start && text[extension - 1] === '.' && EXTENSIONS.has(text, extension, end);
}
