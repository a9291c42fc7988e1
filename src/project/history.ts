// Undo and redo of annotations. The editor's own undo is for the prose, and stays as it is.
import { withoutDangling } from '../annotation/editing/add';
import { Signal } from '../base/signal';
import type { Draft } from '../annotation/store/draft';
import type { Row, Stored, StoredSentence } from '../annotation/store/entry';
import { meaningOf } from '../annotation/store/revisions';
import type { Patch, Store } from '../annotation/store/store';
import type { TagSet } from './tag-set';

const MOST_STEPS = 500;

export type Direction = 'undo' | 'redo';

export interface StepInfo {
  /** The step's name, as in "Undid renaming DRUG". */
  title: string;
  /** Where the step happened. */
  place?: { path: string; offset: number };
  /** Takes back, or does again, what the step did outside the stores. */
  alsoRevert?: (direction: Direction) => unknown;
}

const keyOf = (rows: readonly Row[], about: (row: Row) => unknown) =>
  rows
    .map((row) => JSON.stringify(about(row)))
    .sort()
    .join();
const placesOf = (rows: readonly Row[]) =>
  keyOf(rows, ({ at }) => at?.map(({ sentence, start, end }) => [sentence, start, end]));
const revsOf = (rows: readonly Row[]) => keyOf(rows, ({ rev }) => rev);

/** What one step did to one store. */
export class Trace {
  private readonly changes = new Map<string, { before: readonly Row[]; after: readonly Row[] }>();
  /** The sentences that the earlier rows stood in. */
  private readonly sentences = new Map<string, StoredSentence>();

  /** Whether the step did more than move annotations along with their words. */
  get isChange(): boolean {
    for (const { before, after } of this.changes.values())
      if (revsOf(before) !== revsOf(after)) return true;
    return false;
  }

  record<Result>(store: Store, { rows }: Patch, write: () => Result): Result {
    // A file's row stays for good, since another branch may need it.
    const ids = rows.flatMap(({ id, kind }) => (kind === 'file' ? [] : id));
    for (const id of ids.filter((each) => !this.changes.has(each))) {
      const before = store.headsOf(id);
      this.changes.set(id, { before, after: before });
      for (const { sentence } of before.flatMap(({ at = [] }) => at)) {
        const stored = store.sentenceOf(sentence);
        if (stored) this.sentences.set(sentence, stored);
      }
    }
    const result = write();
    for (const id of ids) this.changes.get(id)!.after = store.headsOf(id);
    return result;
  }

  /** Takes the step back, and keeps whatever else has happened since. */
  inverse(store: Store): Draft {
    const [put, moved, remove] = [[] as Stored[], [] as Row[], [] as { id: string }[]];
    for (const [id, { before, after }] of this.changes) {
      const now = store.headsOf(id);
      if (keyOf(now, meaningOf) !== keyOf(after, meaningOf)) continue;
      const hasMoved = placesOf(before) !== placesOf(after);
      if (revsOf(before) === revsOf(after)) {
        if (hasMoved && placesOf(now) === placesOf(after))
          now.forEach((row, index) => moved.push({ ...row, at: before[index]!.at }));
      } else if (before.every(({ deleted }) => deleted)) remove.push({ id });
      // An edit of the text may have moved it since.
      else
        for (const row of before)
          put.push({ ...row, by: row.by, at: hasMoved || now.length > 1 ? row.at : now[0]!.at });
    }
    const removed = new Set(remove.map(({ id }) => id));
    // A link does not come back if someone has deleted its end meanwhile.
    const whole = withoutDangling(put, (id) => store.versionsOf(id).length > 0 && !removed.has(id));
    const used = new Set(
      [...whole, ...moved].flatMap(({ at = [] }) => at.map(({ sentence }) => sentence)),
    );
    const sentences = [...used].flatMap((id) =>
      store.sentenceOf(id) ? [] : (this.sentences.get(id) ?? []),
    );
    return { put: whole, moved, remove, sentences };
  }
}

export interface Step extends StepInfo {
  traces: ReadonlyMap<TagSet, Trace>;
}

export class History {
  private readonly changed = new Signal();
  readonly onDidChange = this.changed.on;
  private readonly steps = { undo: [] as Step[], redo: [] as Step[] };

  /** The step that undo, or redo, would take. */
  next(direction: Direction): Step | undefined {
    return this.steps[direction].at(-1);
  }

  add(step: Step): void {
    this.steps.undo = [...this.steps.undo.slice(1 - MOST_STEPS), step];
    this.steps.redo = [];
    this.changed.fire();
  }

  /** Records an undo or redo. The next step has been reverted, and `reverse` is what that did. */
  turn(direction: Direction, reverse: Step): void {
    this.steps[direction].pop();
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push(reverse);
    this.changed.fire();
  }
}
