// Files that hold many texts. Each layout finds the cells that hold them, a page at a time.
import { lastAtOrBefore } from '../../../base/numbers';
import type { Range } from '../../../base/range';
import type { Scanner } from '../scanner';

/** Stands for `characters`, as `\n` does in JSON. */
export interface Escape extends Range {
  characters: string;
}

interface Findings {
  /** A text as the file spells it, or as much of it as the page has. */
  onText?(at: Range, isEscaped: boolean): void;
  /** A record has ended just before the offset. */
  onRecordEnd?(offset: number): void;
}

export interface RecordLayout<State = unknown> {
  readonly initial: State;
  /** Returns the state after the page, a new value. */
  walk(page: string, state: State, findings: Findings): State;
  escapesIn(spelled: string): Escape[];
  /** The start of an escape at the end of a page, which the page must not part from its rest. */
  readonly brokenEscape?: RegExp;
}

export function recordScanner<State>(layout: RecordLayout<State>): Scanner<State> {
  return {
    initial: layout.initial,
    scan: (page, state, regions) =>
      layout.walk(page, state, {
        onText: (at, isEscaped) =>
          regions?.push({
            ...at,
            isAllProse: true,
            mask(draft) {
              for (const { start, end, characters } of isEscaped
                ? layout.escapesIn(draft.text)
                : [])
                draft.decode(start, end, characters);
            },
          }),
      }),
    pageEnd(page, state, otherwise) {
      let last = 0;
      layout.walk(page, state, { onRecordEnd: (offset) => (last = offset) });
      if (last > 0) return last;
      const end = otherwise();
      return end - (layout.brokenEscape?.exec(page.slice(0, end))?.[0].length ?? 0) || end;
    },
  };
}

/** A text, and the way between its offsets and those of the file that spells it. */
export class SpelledText {
  readonly text: string;
  /**
   * For each offset of `text`, and its end, the offset in the file's spelling. Absent where they
   * are the same.
   */
  private readonly offsets: number[] | undefined;

  constructor(
    readonly at: Range,
    spelled: string,
    escapes: readonly Escape[] = [],
  ) {
    this.text = spelled;
    if (escapes.length === 0) return;
    const offsets: number[] = (this.offsets = []);
    let [text, from] = ['', 0];
    for (const { start, end, characters } of [
      ...escapes,
      { start: spelled.length, end: spelled.length, characters: '' },
    ]) {
      text += spelled.slice(from, start) + characters;
      while (from <= start) offsets.push(from++);
      from = end;
    }
    this.text = text;
  }

  toFile(offset: number): number {
    return this.at.start + (this.offsets?.[offset] ?? offset);
  }

  fromFile(offset: number): number {
    const { offsets } = this;
    const wanted = offset - this.at.start;
    return offsets ? lastAtOrBefore(offsets, (each) => each, wanted) : wanted;
  }
}
