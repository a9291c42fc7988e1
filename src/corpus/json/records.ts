// Cuts a JSON file into the values that are read one at a time.
import { findNodeAtLocation, parse, parseTree, type JSONPath, type Node } from 'jsonc-parser';
import type { Collector } from '../collector';
import { byLine, filledLines, type LineReader } from '../format';
import { MAX_JSON_DEPTH, MAX_LINE_LENGTH } from '../limits';
import type { Place } from '../sentence';

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const isList = (value: unknown): value is unknown[] => Array.isArray(value);
export const isString = (value: unknown): value is string => typeof value === 'string';
export const isListOf = <T>(value: unknown, test: (item: unknown) => item is T): value is T[] =>
  isList(value) && value.every(test);

export const objectsIn = (value: unknown): JsonObject[] =>
  isList(value) ? value.filter(isObject) : [];

export const fieldOf = (value: JsonObject, key: string | undefined): unknown =>
  key === undefined ? undefined : value[key];

const SAMPLED_LINES = 200;

/** A value of a JSON file, and where it begins. `source` is empty if the file spells it otherwise. */
export class JsonRecord<Value = JsonObject> {
  private tree: Node | undefined;

  constructor(
    readonly value: Value,
    readonly source: string,
    readonly line: number,
    readonly column: number,
  ) {}

  /** Where a value stands in the file; undefined in a record over several lines. */
  placeOf(...path: JSONPath): Place | undefined {
    const node = this.source.includes('\n') ? undefined : this.nodeAt(path);
    return node && { line: this.line, column: this.column + node.offset, length: node.length };
  }

  /** The items of the list at `path`, as records of their own. */
  itemsAt(path: JSONPath, items: readonly unknown[]): JsonRecord<unknown>[] {
    const nodes = this.nodeAt(path)?.children;
    let [line, lineStart, end] = [this.line, 1 - this.column, this.source.indexOf('\n')];
    return items.map((item, index) => {
      const { offset = 0, length = 0 } = nodes?.[index] ?? {};
      for (; end >= 0 && end < offset; end = this.source.indexOf('\n', lineStart)) {
        line++;
        lineStart = end + 1;
      }
      const source = this.source.slice(offset, offset + length);
      return new JsonRecord(item, source, line, offset - lineStart + 1);
    });
  }

  private nodeAt(path: JSONPath): Node | undefined {
    this.tree ??= withinStack(() => parseTree(this.source)) ?? {
      type: 'null',
      offset: 0,
      length: 0,
    };
    return findNodeAtLocation(this.tree, path);
  }
}

/**
 * Runs a parser, and gives undefined for JSON that is broken or nested deeper than the stack
 * allows.
 */
function withinStack<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Whether the JSON is nested deeper than the code that walks it can follow. */
export function isTooDeep(source: string): boolean {
  if (source.length <= MAX_JSON_DEPTH || !/^\s*[[{]/.test(source)) return false;
  let [depth, inString] = [0, false];
  for (let at = 0; at < source.length && depth <= MAX_JSON_DEPTH; at++) {
    const character = source[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === '\\');
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > MAX_JSON_DEPTH;
}

export const TOO_DEEP = `the JSON is nested deeper than the limit of ${MAX_JSON_DEPTH} levels`;

/** A look at the start spares an exception for each line of a file that is not JSON at all. */
export const parseJson = (source: string): unknown =>
  /^\s*[[{]/.test(source) ? withinStack((): unknown => JSON.parse(source)) : undefined;

export function parseObject(source: string): JsonObject | undefined {
  const value = parseJson(source);
  return isObject(value) ? value : undefined;
}

const OPENING = /^\s*(?:\[\s*)*(?:\{\s*"|\[\s*"(?:[^"\\]|\\.)*(?:"\s*,\s*["[{]|\\?$))/;

/** A sample's lines, without the comments and fences that JSON gets in a chat or a wiki. */
export const jsonLinesOf = (sample: readonly string[]) =>
  filledLines(sample).filter((line) => !/^\s*(?:\/\/|```)/.test(line));

const isOfLines = (filled: readonly string[]) =>
  /[\]}]\s*$/.test(filled[0] ?? '') ||
  filled.filter((line) => /^\{\s*".*\}\s*$/.test(line)).length * 2 >= filled.length;

/** The outermost values of a file's start, the last perhaps cut short. None unless it is JSON. */
export function sampledValues(sample: readonly string[]): unknown[] {
  const filled = jsonLinesOf(sample);
  const sources =
    isOfLines(filled) && filled[0]?.trim() !== '['
      ? filled.slice(0, SAMPLED_LINES)
      : [filled.join('\n')];
  const opened = sources.filter((source) => OPENING.test(source.slice(0, 10_000)));
  if (opened.length * 2 <= sources.length && !OPENING.test(sources[0]?.slice(0, 10_000) ?? ''))
    return [];
  return opened
    .filter((source) => !isTooDeep(source))
    .map((source) => parseJson(source) ?? withinStack((): unknown => parse(source)));
}

/** Gives `read` each line of JSON Lines, or each outermost value. With `ofItems`, a list's items. */
export function recordReader(
  out: Collector,
  sample: readonly string[],
  ofItems: boolean,
  read: (record: JsonRecord<unknown>) => void,
): LineReader {
  const emit = (source: string, line: number, column: number) => {
    if (isTooDeep(source)) out.refuse(line, TOO_DEEP);
    const value = parseJson(source);
    if (value) read(new JsonRecord(value, source, line, column));
    else out.fail(line, column, 'this is not a valid JSON object');
    out.end();
  };
  const filled = jsonLinesOf(sample);
  if (ofItems || (!isOfLines(filled) && /^\s*[[{]/.test(filled[0] ?? '')))
    return new ValueFinder(out, ofItems, emit);
  return byLine((row, line) => {
    if (row.trim() !== '') emit(row, line, 1);
  });
}

/** Cuts objects and lists out of a list or of indented JSON, without holding the file. */
class ValueFinder implements LineReader {
  private depth = 0;
  private isInList = false;
  private source = '';
  private startLine = 0;
  private startColumn = 0;

  constructor(
    private readonly out: Collector,
    private readonly ofItems: boolean,
    private readonly emit: (source: string, line: number, column: number) => void,
  ) {}

  line(text: string, start: number, end: number, line: number): void {
    let from = start;
    let inString = false;
    let stray = false;
    for (let at = start; at < end; at++) {
      const character = text[at]!;
      const opens = character === '{' || character === '[';
      if (this.depth === 0 && this.ofItems && character === (this.isInList ? ']' : '[')) {
        this.isInList = !this.isInList;
      } else if (this.depth === 0 && !opens) {
        if (text.startsWith('null', at)) at += 3;
        else if (!stray && !/[\s,]/.test(character)) {
          stray = true;
          this.out.report(line, at - start + 1, 'expected a JSON object');
        }
      } else if (inString && character === '\\') at++;
      else if (character === '"') inString = !inString;
      else if (inString) continue;
      else if (opens && this.depth++ === 0) {
        [from, this.startLine, this.startColumn] = [at, line, at - start + 1];
      } else if ((character === '}' || character === ']') && --this.depth === 0)
        this.close(text.slice(from, at + 1));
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
