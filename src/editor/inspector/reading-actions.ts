import * as vscode from 'vscode';
import type { InspectorRequest, WordsRequest } from '../../views/inspector-messages';
import { selectIn } from '../documents/selection';
import { placeOfWord, pointerTo, type TaggedDocument } from '../../open-text/tagged-document';
import type { HostLayer } from '../../open-text/host-layer';
import { hint } from '../ui/hint';

const LONGEST_WAIT_MS = 1500;

const COMMANDS = {
  correctWords: 'marginalia.correctTag',
  acceptWords: 'marginalia.acceptSentence',
};

/** Selects, corrects or accepts words of the reading view. */
export async function actOnWords(
  { type, offset, end, index, text, layerId }: WordsRequest,
  editor: vscode.TextEditor,
  tagged: TaggedDocument,
  layer: HostLayer,
): Promise<void> {
  const token = tagged
    .sentencesIn(offset, offset, layer)
    .flatMap((sentence) => {
      const own = sentence.tokens[index];
      return own ? { text: own.text, ...placeOfWord(sentence, index) } : [];
    })
    .find(({ start }) => start === offset);
  // The text may have changed since the page was drawn, and then the click meant another word.
  if (!token?.text.startsWith(text)) return hint('The text changed meanwhile. Try again.');
  selectIn(editor, offset, end ?? token.end);
  if (type === 'selectWords' || layer.tagSet.kind === 'lines') return;
  const uri = editor.document.uri.toString();
  await vscode.commands.executeCommand(COMMANDS[type], {
    uri,
    offset,
    end: end ?? pointerTo(token).end,
    layerId,
  });
}

/** Corrects what was clicked or dragged in a graph. In a tree, the box that is dragged is the head. */
export async function actOnSpan(
  { kind, predicate, start, end, to, isConfirmed }: Extract<InspectorRequest, { type: 'editSpan' }>,
  { uri }: vscode.TextDocument,
): Promise<void> {
  const place = { uri: uri.toString(), offset: start, end };
  const [command, more] =
    kind === 'tree'
      ? ['correctHead', to && { offset: to.start, end: to.end, head: { start, end } }]
      : kind === 'roles'
        ? ['correctRole', { predicate }]
        : [!isConfirmed ? 'correctTag' : to ? 'linkSpans' : 'editSpan', { to }];
  await vscode.commands.executeCommand(`marginalia.${command}`, { ...place, ...more });
}

/**
 * VS Code learns of a click in a panel up to a quarter of a second late. A picker that opened before
 * then would give the focus back to the text, where the next key replaces the selected word.
 */
export function onceActive(panel: vscode.WebviewPanel): Promise<void> {
  return new Promise((resolve) => {
    if (panel.active) return resolve();
    const finish = () => {
      clearTimeout(timer);
      listener.dispose();
      resolve();
    };
    const timer = setTimeout(finish, LONGEST_WAIT_MS);
    const listener = panel.onDidChangeViewState(() => panel.active && finish());
  });
}
