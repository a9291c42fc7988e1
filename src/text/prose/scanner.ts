import type { Range } from '../../base/range';
import type { Draft } from './draft';

/** A stretch of a page that holds prose. Masking is the costly part, so it waits until asked. */
export interface Region extends Range {
  mask?: (draft: Draft) => void;
  /** The stretch counts as prose even if masking leaves no letter or digit. */
  isAllProse?: boolean;
}

/**
 * Finds the prose of one syntax, a page at a time. Every line end of a page includes a line feed.
 * A page ends after a blank line where there is one, but may end anywhere.
 */
export interface Scanner<State = unknown> {
  readonly initial: State;
  /** Adds the page's prose to `regions`, if given, and returns the state after it, a new value. */
  scan(page: string, state: State, regions?: Region[]): State;
  /** Where to end a full page, if the syntax knows a better place than `otherwise` finds. */
  pageEnd?(page: string, state: State, otherwise: () => number): number;
}

/** Where the line that holds `index` ends, before its line feed. */
export function lineEnd(page: string, index: number): number {
  const end = page.indexOf('\n', index);
  return end < 0 ? page.length : end;
}

/** The next match of the global `pattern` at or after `index`. */
export function nextMatch(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}
