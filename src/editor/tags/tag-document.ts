import * as vscode from 'vscode';
import type { Services } from '../services';
import type { Decorator } from './decorator';

/** Turns tags on or off. The title button passes `uri`, since its editor need not be the active one. */
export async function tagDocument(
  { tagSwitch, documents, layers, messages }: Services,
  decorator: Decorator,
  uri?: unknown,
): Promise<void> {
  const document =
    uri instanceof vscode.Uri
      ? await vscode.workspace.openTextDocument(uri)
      : vscode.window.activeTextEditor?.document;
  if (!document) {
    messages.inform('Open a text or Markdown file to see its tags.');
    return;
  }
  const on = !tagSwitch.isOn(document);
  if (on && !documents.get(document)) {
    messages.inform(`Marginalia finds no prose in the language “${document.languageId}”.`, {
      'Choose Text Layout': () => vscode.commands.executeCommand('marginalia.chooseTextLayout'),
      'Change Language': () =>
        vscode.commands.executeCommand('workbench.action.editor.changeLanguageMode'),
    });
    return;
  }
  tagSwitch.turn(document, on);
  if (on) await layers.load();
  await decorator.paint();
}

/** Shows the English models on the active document, though it seems not to be English. */
export function tagAsEnglish({ tagSwitch, layers, messages }: Services): void {
  const document = vscode.window.activeTextEditor?.document;
  if (!document) return messages.inform('Open a text or Markdown file to see its tags.');
  layers.insistOn(document);
  tagSwitch.turn(document, true);
}
