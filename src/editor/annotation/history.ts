import * as vscode from 'vscode';
import type { Entry } from '../../annotation/entry';
import { mergeEntries, mergeLabels, sameEntry } from '../../annotation/merge';
import { sameItems } from '../../base/same-items';
import type { StoreFile } from './store-file';
import { Stores } from './stores';

const MOST_STEPS = 500;

type Direction = 'undo' | 'redo';

/** Of a store: its labels, and those of its entries that a step changed. */
interface State {
  labels: readonly string[];
  entries: readonly Entry[];
}

interface Step {
  title: string;
  /** Where it happened. */
  place?: { uri: vscode.Uri; offset: number };
  changes: { file: StoreFile; from: State; to: State }[];
  /** Takes back, or does again, what the step did outside the stores. */
  revertMore?: (direction: Direction) => unknown;
}

/** By content: confirming a tag once more writes its entry anew, and is no step. */
function without(entries: readonly Entry[], others: readonly Entry[]): Entry[] {
  let [start, end] = [0, 0];
  while (start < entries.length && entries[start] === others[start]) start++;
  while (start + end < entries.length && entries.at(-1 - end) === others.at(-1 - end)) end++;
  const byId = new Map(others.slice(start, others.length - end).map((other) => [other.id, other]));
  return entries
    .slice(start, entries.length - end)
    .filter((entry) => !sameEntry(entry, byId.get(entry.id)));
}

/** Undo and redo of annotations. The editor's own undo is for the prose, and stays as it is. */
export class History {
  private readonly steps = { undo: [] as Step[], redo: [] as Step[] };

  constructor(private readonly stores: Stores) {}

  get last(): Step | undefined {
    return this.steps.undo.at(-1);
  }

  /** Makes one step of what `act` does to the stores. */
  record(
    title: string,
    place: Step['place'],
    act: () => void,
    revertMore?: Step['revertMore'],
  ): void {
    const before = new Map(this.stores.files.map((file) => [file, file.store]));
    act();
    const changes = this.stores.files.flatMap((file) => {
      const [old, now] = [before.get(file) ?? { labels: [], entries: [] }, file.store];
      if (!now || now === old) return [];
      const from = { labels: old.labels, entries: without(old.entries, now.entries) };
      const to = { labels: now.labels, entries: without(now.entries, old.entries) };
      const isSame =
        from.entries.length + to.entries.length === 0 && sameItems(from.labels, to.labels);
      return isSame ? [] : { file, from, to };
    });
    if (changes.length === 0 && !revertMore) return;
    this.steps.undo = [
      ...this.steps.undo.slice(1 - MOST_STEPS),
      { title, place, changes, revertMore },
    ];
    this.steps.redo = [];
    this.announce();
  }

  /** Takes back the last step, or the last undo, and keeps whatever else has happened since. */
  revert(direction: Direction): Step | undefined {
    const step = this.steps[direction].at(-1);
    if (!step) return undefined;
    const refusal = step.changes.map(({ file }) => Stores.refusalOf(file)).find(Boolean);
    if (refusal) throw refusal;
    this.steps[direction].pop();
    const changes = step.changes.map(({ file, from, to }) => {
      const { store } = file;
      if (store) {
        const labels = mergeLabels(to.labels, from.labels, store.labels);
        void file.change({
          ...store,
          labels,
          entries: mergeEntries(to.entries, from.entries, store.entries),
        });
      }
      return { file, from: to, to: from };
    });
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ ...step, changes });
    this.announce();
    return step;
  }

  private announce(): void {
    const { undo, redo } = this.steps;
    void vscode.commands.executeCommand('setContext', 'marginalia.canUndo', undo.length > 0);
    void vscode.commands.executeCommand('setContext', 'marginalia.canRedo', redo.length > 0);
  }
}
