// A dialogue of Label Studio as one text, with a line or more for each turn.
import { lastAtOrBefore } from '../../base/numbers';
import type { Range } from '../../base/range';
import { isList, isListOf, isObject, isString, type JsonObject } from './records';

const lengthOf = (text: string) => Array.from(text).length;

export class Dialogue {
  /** Each turn's offset in code points, as the spans count. */
  private readonly starts: number[];

  private constructor(readonly texts: readonly string[]) {
    let at = 0;
    this.starts = texts.map((text) => (at += lengthOf(text) + 1) - lengthOf(text) - 1);
  }

  static of(turns: unknown): Dialogue | undefined {
    if (!isListOf(turns, isObject) || turns.length === 0) return undefined;
    const texts = turns.map(({ text }) => text);
    return texts.every(isString) ? new Dialogue(texts) : undefined;
  }

  /** Fills the turns that `blank` made from `text`. The first turn takes any lines that were added. */
  static filled(turns: readonly JsonObject[], text: string) {
    const lines = text.split('\n');
    const texts = turns
      .toReversed()
      .map(({ text: count }, at) =>
        lines.splice(at + 1 < turns.length ? -Number(count) : 0).join('\n'),
      )
      .reverse();
    return {
      dialogue: new Dialogue(texts),
      turns: turns.map((turn, at) => ({ ...turn, text: texts[at] })),
    };
  }

  /** The turns with their number of lines in the place of their text. */
  static blank = (turns: unknown): JsonObject[] =>
    (isList(turns) ? turns : [])
      .filter(isObject)
      .map((turn) => ({ ...turn, text: String(turn.text).split('\n').length }));

  get text(): string {
    return this.texts.join('\n');
  }

  /** The range of a result, whose value counts turns and then characters. */
  rangeOf({ start, end, startOffset, endOffset }: JsonObject): Range {
    const at = (turn: unknown, offset: unknown) =>
      (this.starts[Number(turn)] ?? NaN) + Number(offset);
    return { start: at(start, startOffset), end: at(end, endOffset) };
  }

  valueAt({ start, end }: Range): JsonObject {
    const [first, last] = [start, end].map((at) => lastAtOrBefore(this.starts, (each) => each, at));
    const [startOffset, endOffset] = [start - this.starts[first!]!, end - this.starts[last!]!];
    return { start: `${first!}`, end: `${last!}`, startOffset, endOffset };
  }
}
