import type * as vscode from 'vscode';
import type { Range } from '../../base/range';
import { placeOf } from '../../document/sentence';
import type { TokenPlace } from '../../open-text/tagged-document';
import { hint } from '../ui/hint';
import type { Selections, Corrector } from './corrector';

/** How far from the cursor, in characters, a word still counts as the one at the cursor. */
const REACH = 4;

/** What a command acts on: the word at the cursor, or the words that are selected. */
export interface Target extends TokenPlace, Selections {
  /** Indexes of the sentence's tokens that the selection reaches into; undefined without one. */
  selected?: Range;
}

/**
 * The word or words that a command acts on; undefined once the user has been told why there are
 * none.
 */
export async function targetOf(
  corrector: Corrector,
  selections: Selections,
): Promise<Target | undefined> {
  const { tagSwitch } = corrector.services;
  if (!(await corrector.prepare(selections.document))) return undefined;
  if (!tagSwitch.isOn(selections.document)) tagSwitch.turn(selections.document, true);
  const target = wordsAt(corrector, selections);
  if (!target) hint('Put the cursor on a word of prose first.');
  return target;
}

/** The targets of further cursors. */
export const othersOf = (corrector: Corrector, selections: Selections): Target[] =>
  (selections.others ?? []).flatMap(
    (selection) => wordsAt(corrector, { ...selections, selection }) ?? [],
  );

function wordsAt(corrector: Corrector, { document, selection }: Selections): Target | undefined {
  const [layer] = corrector.layersOf(document);
  const [tagged, isCursor] = [
    corrector.services.documents.get(document),
    selection.start === selection.end,
  ];
  const found = layer && tagged?.tokenNear(selection.start, layer, REACH, isCursor);
  if (!found) return undefined;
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
