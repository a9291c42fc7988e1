// How a file counts the offsets of its spans: as makes them fit their words best.
import { OFFSET_UNITS, type OffsetUnit } from '../record';
import { CodePoints } from '../standoff';
import { isSameText, quoteOf, spanOf } from './span-items';

/** Enough to show whether a span's end is its last character. */
const SPANS_FOR_ENDS = 200;

export const unitMatters = (text: string) => /[\ud800-\udbff]|\r\n/.test(text);

/** How many edges of the spans lie where no word begins or ends. `past` is added to each end. */
function misfitsOf(
  text: string,
  items: readonly unknown[],
  unit: OffsetUnit,
  past: number,
): number {
  const points = new CodePoints(text, unit);
  // People often select a space along with a word, but seldom half a word.
  const costAt = (at: number, inside: number) => {
    const around = text.slice(Math.max(0, at - 1), at + 1).padEnd(2);
    if (at > text.length || /^(?:[\p{LC}\p{N}]{2}|[^\0-\uffff])$/u.test(around)) return 1;
    return /\s/.test(text.charAt(inside)) ? 0.5 : 0;
  };
  let misfits = 0;
  for (const item of items) {
    const span = spanOf(item);
    if (!span) continue;
    const [start, end] = [points.toUnits(span.start), points.toUnits(span.end + past)];
    const quoted = quoteOf(item);
    if (start >= end || (quoted !== undefined && !isSameText(quoted, text.slice(start, end))))
      misfits += 2;
    misfits += costAt(start, start) + costAt(end, end - 1);
  }
  return misfits;
}

export class OffsetUnitDetector {
  /**
   * Counts of spans that miss word boundaries: for exclusive and inclusive ends, and within those
   * by unit.
   */
  private readonly misfits = [0, 1].map(() => OFFSET_UNITS.map(() => 0));
  private readonly endMisfits = [0, 0];
  private spans = 0;

  weigh(text: string, items: readonly unknown[]): void {
    const [matters, isEarly] = [unitMatters(text), this.spans < SPANS_FOR_ENDS];
    if (!matters && !isEarly) return;
    this.spans += items.length;
    this.misfits.forEach((totals, past) => {
      const units = matters ? OFFSET_UNITS : OFFSET_UNITS.slice(0, 1);
      const own = units.map((unit) => misfitsOf(text, items, unit, past));
      if (isEarly) this.endMisfits[past]! += Math.min(...own);
      if (matters) own.forEach((count, at) => (totals[at]! += count));
    });
  }

  /** Whether a span's end is the offset of its last character. One span shows too little. */
  get isInclusive(): boolean {
    const [usual, inclusive] = this.endMisfits as [number, number];
    return usual >= 2 && inclusive * 4 < usual;
  }

  /** The units that fit the spans best. */
  get units(): OffsetUnit[] {
    const totals = this.misfits[Number(this.isInclusive)]!;
    return OFFSET_UNITS.filter((_, at) => totals[at] === Math.min(...totals));
  }

  /** The unit that fits best; on a tie, the nearest to the tool's usual one. */
  unitFor(own: OffsetUnit): OffsetUnit {
    return this.units.find((unit) => unit.startsWith(own)) ?? this.units[0]!;
  }
}
