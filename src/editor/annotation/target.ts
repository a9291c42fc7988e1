import * as vscode from 'vscode';
import type { Stretch } from '../../annotation/entry';
import { placeOf } from '../../annotation/recut';
import { shortened } from '../../base/shortened';
import type { TokenPlace } from '../documents/tagged-document';
import { withoutIcons } from '../ui/plain-text';
import type { Aimed, Corrector } from './corrector';

/** How far from the cursor, in characters, a word still counts as the one at the cursor. */
const REACH = 4;
const HINT_MS = 5000;

/** What a command acts on: the word at the cursor, or the words that are selected. */
export interface Target extends TokenPlace, Aimed {
  /** Indexes of the sentence's tokens that the selection reaches into; undefined without one. */
  selected?: Stretch;
}

/** Says something in passing, in the status bar. */
export function hint(text: string): void {
  vscode.window.setStatusBarMessage(withoutIcons(text), HINT_MS);
}

/** Undefined once the user has been told why. */
export async function targetOf(
  corrector: Corrector,
  { document, selection }: Aimed,
): Promise<Target | undefined> {
  const { documents, tagSwitch } = corrector.services;
  if (!(await corrector.prepare(document))) return undefined;
  if (!tagSwitch.isOn(document)) tagSwitch.turn(document, true);
  const found = documents.get(document)?.tokenNear(selection.start, corrector.layers[0]!, REACH);
  if (!found) {
    hint('Put the cursor on a word of prose first.');
    return undefined;
  }
  const reached = found.sentence.tokens.flatMap((token, index) => {
    const { start, end } = placeOf(found.sentence, token);
    return !token.hidden && start < selection.end && end > selection.start ? index : [];
  });
  const isSelected = selection.end > selection.start && reached.length > 0;
  const selected = isSelected ? { start: reached[0]!, end: reached.at(-1)! + 1 } : undefined;
  return { ...found, document, selection, selected };
}

/** Runs the choice unless the text has changed while the question was open. */
export async function pickAndRun<Item extends vscode.QuickPickItem & { run?: () => unknown }>(
  document: vscode.TextDocument,
  ask: () => Thenable<Item | undefined>,
): Promise<void> {
  const { version } = document;
  const item = await ask();
  if (item && document.version !== version) hint('The text changed meanwhile. Try again.');
  else await item?.run?.();
}

/** The words of a run of tokens, for a title. */
export function quoted({ sentence }: Pick<Target, 'sentence'>, { start, end }: Stretch): string {
  const text = sentence.tokens
    .slice(start, end)
    .map((token, i, all) => (i > 0 && all[i - 1]!.end < token.start ? ' ' : '') + token.text)
    .join('');
  return `“${shortened(text, 40)}”`;
}
