import type { TextEdit } from '../edit';
import type { PartReader } from '../parts';
import type { Place, Sentence } from '../sentence';

export type Position = Omit<Place, 'length'>;

/** One way to remove a problem from a corpus file. */
export interface QuickFix {
  /** What the fix does, as a command: "Remove the extra column". */
  title: string;
  /** The edits, in order and without overlaps. */
  edits: TextEdit[];
  /** A line to delete, from 1. */
  removedLine?: number;
  /** Where the edits leave a `_`, for which a tag can be guessed. */
  gap?: Position;
}

/** A corpus file in a format of lines. */
export interface MendedFile {
  reader: PartReader;
  /** The text of a line, counted from 1; undefined outside the file. */
  lineAt(line: number): string | undefined;
}

/** A file that does not part its sentences is cut this many lines away. */
const MOST_LINES = 500;

/** The range of lines around a line that holds whole sentences. */
export function partAround(file: MendedFile, line: number): { first: number; lines: string[] } {
  const ends = (at: number) => {
    const text = file.lineAt(at);
    return text === undefined || Math.abs(at - line) > MOST_LINES || file.reader.endsPart(text);
  };
  let [first, last] = [line, line];
  while (!ends(first - 1)) first--;
  while (!ends(last)) last++;
  const lines = Array.from({ length: last - first + 1 }, (_, at) => file.lineAt(first + at) ?? '');
  return { first, lines };
}

/** The token whose tag stands at a position, if its sentence can be read. Its places count from `first`. */
export function tokenAt(
  file: MendedFile,
  { line, column }: Position,
): { sentence: Sentence; index: number; first: number } | undefined {
  const { first, lines } = partAround(file, line);
  for (const sentence of file.reader.read(lines.join('\n'))) {
    const index = sentence.tokens.findIndex(
      ({ places }) => places?.tag?.line === line - first + 1 && places.tag.column === column,
    );
    if (index >= 0) return { sentence, index, first };
  }
  return undefined;
}
