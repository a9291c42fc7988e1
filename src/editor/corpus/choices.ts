import type * as vscode from 'vscode';
import type { ReadOptions } from '../../corpus/options';

const STORAGE_KEY = 'corpusChoices.v1';
const GUESSES_KEY = 'corpusGuesses.v1';
const MOST_REMEMBERED = 200;

/** What the user has set in the place of what is detected. */
export type Choices = Pick<ReadOptions, 'format' | 'layer' | 'wordColumn' | 'separator' | 'scheme'>;

const all = (storage: vscode.Memento) => new Map(storage.get<[string, Choices][]>(STORAGE_KEY, []));

export function choicesFor(storage: vscode.Memento, uri: vscode.Uri): Choices {
  return all(storage).get(uri.toString()) ?? {};
}

export function storeChoices(storage: vscode.Memento, uri: vscode.Uri, choices: Choices): void {
  const stored = all(storage);
  stored.delete(uri.toString());
  if (Object.keys(choices).length > 0) stored.set(uri.toString(), choices);
  void storage.update(STORAGE_KEY, [...stored].slice(-MOST_REMEMBERED));
}

/** Whether only its content made the file a corpus, and the user has not yet treated it as one. */
export const isGuess = (storage: vscode.Memento, uri: vscode.Uri): boolean =>
  storage.get<string[]>(GUESSES_KEY, []).includes(uri.toString());

export function storeGuess(storage: vscode.Memento, uri: vscode.Uri, guessed: boolean): void {
  const others = storage.get<string[]>(GUESSES_KEY, []).filter((each) => each !== uri.toString());
  void storage.update(
    GUESSES_KEY,
    guessed ? [...others, uri.toString()].slice(-MOST_REMEMBERED) : others,
  );
}
