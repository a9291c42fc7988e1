import type { Edit } from '../../base/range';

/** With more pending edits than this, they are applied to the text. */
const MOST_EDITS = 200;

/** A document's text as it was before its next edit. A keystroke only adds to a list. */
export class FormerText {
  private edits: Edit[] = [];

  constructor(private text: string) {}

  slice(start: number, end: number): string {
    this.catchUp();
    return this.text.slice(start, end);
  }

  edited(edit: Edit): void {
    const last = this.edits.at(-1);
    const goesOn = edit.start === edit.end && last && last.start + last.text.length === edit.start;
    if (goesOn) this.edits[this.edits.length - 1] = { ...last, text: last.text + edit.text };
    else if (this.edits.push(edit) > MOST_EDITS) this.catchUp();
  }

  /** Applies the pending edits in pieces, so that a long text is copied once and not for each edit. */
  private catchUp(): void {
    let pieces = [this.text];
    for (const { start, end, text } of this.edits.splice(0)) {
      const [head, tail]: [string[], string[]] = [[], []];
      let at = 0;
      for (const piece of pieces) {
        if (at < start) head.push(piece.slice(0, start - at));
        if (at + piece.length > end) tail.push(piece.slice(Math.max(0, end - at)));
        at += piece.length;
      }
      pieces = [...head, text, ...tail];
    }
    this.text = pieces.join('');
  }
}

/** The one edit of whole lines that makes `text` of `old`, as the editor reports a change on disk. */
export function editBetween(old: string, text: string): Edit {
  const [from, to] = [old.split(/(?<=\n)/), text.split(/(?<=\n)/)];
  const most = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < most && from[head] === to[head]) head++;
  while (head + tail < most && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [start, kept] = [from.slice(0, head), from.slice(from.length - tail)].map(
    (lines) => lines.join('').length,
  ) as [number, number];
  return { start, end: old.length - kept, text: text.slice(start, text.length - kept) };
}
