import * as vscode from 'vscode';
import type { Entry } from '../../annotation/entry';
import { mergeEntries, sameEntry } from '../../annotation/merge';
import type { StoreFile } from './store-file';
import { Stores } from './stores';

const MOST_STEPS = 500;

interface Step {
  title: string;
  /** Where it happened. */
  place?: { uri: vscode.Uri; offset: number };
  /** Only the entries that changed. */
  changes: { file: StoreFile; from: readonly Entry[]; to: readonly Entry[] }[];
}

/** By content: confirming a tag once more writes its entry anew, and is no step. */
function without(entries: readonly Entry[], others: readonly Entry[]): Entry[] {
  const byId = new Map(others.map((other) => [other.id, other]));
  return entries.filter((entry) => !sameEntry(entry, byId.get(entry.id)));
}

/** Undo and redo of annotations. The editor's own undo is for the prose, and stays as it is. */
export class History {
  private readonly steps = { undo: [] as Step[], redo: [] as Step[] };

  constructor(private readonly stores: Stores) {}

  /** Makes one step of what `act` does to the stores. */
  record(title: string, place: Step['place'], act: () => void): void {
    const before = new Map(this.stores.files.map((file) => [file, file.entries]));
    act();
    const changes = this.stores.files
      .map((file) => {
        const earlier = before.get(file) ?? [];
        return { file, from: without(earlier, file.entries), to: without(file.entries, earlier) };
      })
      .filter(({ from, to }) => from.length + to.length > 0);
    if (changes.length === 0) return;
    this.steps.undo = [...this.steps.undo.slice(1 - MOST_STEPS), { title, place, changes }];
    this.steps.redo = [];
    this.announce();
  }

  /** Takes back the last step, or the last undo, and keeps whatever else has happened since. */
  revert(direction: 'undo' | 'redo'): Step | undefined {
    const step = this.steps[direction].at(-1);
    if (!step) return undefined;
    const refusal = step.changes.map(({ file }) => Stores.refusalOf(file)).find(Boolean);
    if (refusal) throw refusal;
    this.steps[direction].pop();
    const changes = step.changes.map(({ file, from, to }) => {
      const { store } = file;
      if (store) void file.change({ ...store, entries: mergeEntries(to, from, store.entries) });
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
