import { InputError } from '../base/problem';

/** A file that is read into memory. Streamed input may be of any size. */
const MAX_FILE_BYTES = 256 * 2 ** 20;
/** The limits of lines, words and tags count UTF-16 code units. */
export const MAX_LINE_LENGTH = 32 * 2 ** 20;
export const MAX_WORD_LENGTH = 100_000;
export const MAX_TAG_LENGTH = 256;
export const MAX_SENTENCE_TOKENS = 1_000_000;
/** More columns than a spreadsheet can have. The rest of a row is not split into cells. */
export const MAX_COLUMNS = 20_000;
/** The deepest nesting of lists and objects. */
export const MAX_JSON_DEPTH = 200;
/** Problems listed for one file. Sentences that are left out after that are still counted. */
export const MAX_PROBLEMS = 10_000;

/**
 * Refuses a document that is too long. A file of WebAnno or UIMA is one document, which is held
 * whole.
 */
export function checkDocumentLength(file: string, length: number): void {
  if (length <= 2 * MAX_LINE_LENGTH) return;
  throw new InputError(
    `${file}: the document is longer than the limit of ${2 * MAX_LINE_LENGTH} characters`,
  );
}

export function checkFileSize(file: string, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new InputError(
    `${file}: the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`,
  );
}
