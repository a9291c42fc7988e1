import { findNodeAtLocation, parseTree, type JSONPath, type Node } from 'jsonc-parser';
import type { Collector } from '../collector';
import { MAX_LINE_LENGTH } from '../limits';
import type { Place } from '../sentence';
import type { LineReader } from './format';

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const isList = (value: unknown): value is unknown[] => Array.isArray(value);

/** One object of a JSON Lines file or of a JSON array, and where it begins. */
export class JsonRecord {
  private tree: Node | undefined;

  constructor(
    readonly value: JsonObject,
    readonly source: string,
    readonly line: number,
    readonly column: number,
  ) {}

  /** Undefined in a record over several lines. */
  placeOf(...path: JSONPath): Place | undefined {
    if (this.source.includes('\n')) return undefined;
    try {
      this.tree ??= parseTree(this.source);
    } catch {
      // It is nested deeper than the stack allows.
      this.tree = { type: 'null', offset: 0, length: 0 };
    }
    const node = this.tree && findNodeAtLocation(this.tree, path);
    return node && { line: this.line, column: this.column + node.offset, length: node.length };
  }
}

export function parseObject(source: string): JsonObject | undefined {
  // Spares an exception for each line of a file that is not JSON at all.
  if (!source.trimStart().startsWith('{')) return undefined;
  try {
    const value: unknown = JSON.parse(source);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Gives `read` each object of the file. Reading a record ends its sentence. */
export function recordReader(
  out: Collector,
  sample: readonly string[],
  read: (record: JsonRecord) => void,
): LineReader {
  const emit = (source: string, line: number, column: number) => {
    const value = parseObject(source);
    if (value) read(new JsonRecord(value, source, line, column));
    else out.fail(line, column, 'this is not a valid JSON object');
    out.end();
  };
  const first = sample.find((line) => line.trim() !== '')?.trim() ?? '';
  if (first === '{' || /^\[\s*(?:$|\{|\]$)/.test(first)) return new ObjectFinder(out, emit);
  return {
    line(text, start, end, line) {
      const row = text.slice(start, end);
      if (row.trim() !== '') emit(row, line, 1);
    },
    finish: () => undefined,
  };
}

/** Cuts the outermost objects out of an array or of indented JSON, without holding the file. */
class ObjectFinder implements LineReader {
  private depth = 0;
  private source = '';
  private startLine = 0;
  private startColumn = 0;

  constructor(
    private readonly out: Collector,
    private readonly emit: (source: string, line: number, column: number) => void,
  ) {}

  line(text: string, start: number, end: number, line: number): void {
    let from = start;
    let inString = false;
    let stray = false;
    for (let at = start; at < end; at++) {
      const character = text[at]!;
      if (this.depth === 0 && character !== '{') {
        if (stray || /[\s,[\]]/.test(character)) continue;
        stray = true;
        this.out.report(line, at - start + 1, 'expected a JSON object');
      } else if (inString && character === '\\') at++;
      else if (character === '"') inString = !inString;
      else if (inString) continue;
      else if (character === '{' && this.depth++ === 0) {
        [from, this.startLine, this.startColumn] = [at, line, at - start + 1];
      } else if (character === '}' && --this.depth === 0) this.close(text.slice(from, at + 1));
    }
    if (this.depth > 0) this.source += `${text.slice(from, end)}\n`;
    if (this.source.length > MAX_LINE_LENGTH) {
      this.out.refuse(
        this.startLine,
        `the object is over the limit of ${MAX_LINE_LENGTH} characters`,
      );
    }
  }

  finish(): void {
    if (this.depth > 0) this.close('');
  }

  private close(rest: string): void {
    this.emit(this.source + rest, this.startLine, this.startColumn);
    this.source = '';
  }
}
