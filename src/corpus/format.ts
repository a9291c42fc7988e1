import type { Doc } from '../document/doc';
import type { Collector } from './collector';
import type { Loss, Losses } from './losses';
import type { Findings } from './reading';
import type { FieldName, Sentence } from './sentence';

/** The start of a file that is yet to be recognised. */
export interface Sample {
  lines: readonly string[];
  /** The file's extension in lower case, without the dot. */
  extension: string;
  /** The separator, if the user has named one. */
  separator?: string;
}

/** All that is known of a format. */
export interface Format {
  title: string;
  /** The extension of files that are written in this format. */
  extension: string;
  /** A description for the editor's list of formats. */
  hint?: string;
  recognises?(sample: Sample): boolean;
  /** Files with these extensions are in it, if no format recognises them. */
  extensions?: readonly string[];
  read?: OpenReader;
  /** A format has one of these two writers, or none. */
  write?: OpenWriter;
  writeDocs?: OpenDocWriter;
  /** What it has a place for besides tags or spans. It holds whatever it has read itself, too. */
  holds?: readonly Loss[];
  /** A tag as it is written in the place of `old`. By default, as JSON. */
  spell?(tag: string | undefined, old: string, findings: Findings): string;
  /** Names the file that the next sentences are from, in a format that has no fields. By default, a comment. */
  heading?(file: string): string;
  /** The format has a place for the tags of further models. */
  holdsLayers?: boolean;
  /** What it writes for a sentence does not depend on the sentences before. */
  writesApart?: boolean;
  /** The format writes each tag's probability. */
  showsProbability?: boolean;
  /** Whatever no span covers is outside, so it cannot hold half a text. */
  ofWholeTexts?: boolean;
  /** The format writes the original text, and not its words. */
  writesText?: boolean;
  /** The format's annotations point into a .txt file beside them. */
  standoff?: boolean;
}

/** Takes a file line by line. A line is `text` from `start` to `end`, without its line end. */
export interface LineReader {
  line(text: string, start: number, end: number, line: number): void;
  /** Called when the lines of one `text` are over, and more may follow. */
  pause?(): void;
  finish(): void;
}

/** A reader that is given each line as a string. */
export const byLine = (
  read: (row: string, line: number) => void,
  finish: () => void = () => undefined,
): LineReader => ({ line: (text, start, end, line) => read(text.slice(start, end), line), finish });

/** The text that belongs to a file of standoff annotations. */
export const textFileOf = (file: string) =>
  file.replace(/\.\w+$/, '') + (/\.[A-Z]+$/.test(file) ? '.TXT' : '.txt');

export const filledLines = (lines: readonly string[]) => lines.filter((line) => line.trim() !== '');

/** Makes a reader for a file that begins with the lines of `sample`. */
export type OpenReader = (out: Collector, sample: readonly string[]) => LineReader;

export interface WriteOptions {
  /** Where CoNLL-U holds the tags. By default where they were read from, or where they fit. */
  layer?: FieldName;
  /** With `line`, the tokens are lines, and an HTML page shows them so. */
  unit?: 'token' | 'line';
  /** The output joins several files, and says of each sentence which it is from. */
  namesFiles?: boolean;
  /** The title of an HTML page. */
  title?: string;
}

/** The output is `head`, what `sentence` gives for each sentence, and `tail`. */
export interface SentenceWriter {
  head?: string;
  sentence(sentence: Sentence): string;
  tail?: string;
}

/** Makes a writer for output that begins with the sentences of `sample`. */
export type OpenWriter = (options: WriteOptions, sample: readonly Sentence[]) => SentenceWriter;

/** Writes documents one by one. Each comes with only the annotations that the format holds. */
export interface DocWriter {
  head?: string;
  doc(doc: Doc): string;
  tail?: string;
}

export type OpenDocWriter = (sample: readonly Doc[], losses: Losses) => DocWriter;

export const FILE_COMMENT = '# file = ';

/** Replaces tabs and line ends, which would break a row. */
export const onOneLine = (text: string) => text.replace(/[\t\n\r]/g, ' ');

/** The same as `onOneLine`, with a stand-in for a blank word. */
export const asWord = (text: string) => onOneLine(text).trim() || '_';

export function tagsOf(sentences: readonly Sentence[]): Set<string> {
  const tags = new Set<string>();
  for (const { tokens } of sentences) for (const { tag } of tokens) if (tag) tags.add(tag);
  return tags;
}

/** The value that occurs most often; of several, the one that got there first. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > most) [best, most] = [value, count];
  }
  return best;
}

export function share<T>(values: readonly T[], test: (value: T) => boolean): number {
  return values.length === 0 ? 0 : values.filter(test).length / values.length;
}
