// Runs at activation, so it imports no engine code until a text looks like a corpus.
import * as vscode from 'vscode';
import { textOf } from '../documents/document-text';
import { choicesFor, storeGuess } from './choices';

const GLANCE_LENGTH = 4096;
const START_LENGTH = 1 << 16;

/** Errs towards yes: most pieces are pairs, or most lines are short or hold tabs. */
function mayBeCorpus(start: string): boolean {
  const lines = start.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const rows = lines.map((line) => line.trim().split(/\s+/));
  const pieces = rows.flat();
  const pairs = pieces.filter((piece) => /.[/_|]./.test(piece));
  const columns = rows.filter((row, i) => row.length === rows[1]?.length || /\t/.test(lines[i]!));
  return pairs.length * 3 > pieces.length || (rows.length > 1 && columns.length * 2 > rows.length);
}

/** Gives a corpus that was saved as plain text its language, once, so that the user can overrule it. */
export function recogniseCorpora({ subscriptions, workspaceState }: vscode.ExtensionContext): void {
  const seen = new WeakSet<vscode.TextDocument>();

  async function recognise(document: vscode.TextDocument): Promise<void> {
    const text = textOf(document);
    if (seen.has(document) || text.length === 0) return;
    seen.add(document);
    const { languageId } = document;
    // Many an `.iob` file holds word|TAG.
    if (languageId !== 'plaintext' && languageId !== 'conll') return;
    const { format } = choicesFor(workspaceState, document.uri);
    if (format === 'text' || !(format ?? mayBeCorpus(text.slice(0, GLANCE_LENGTH)))) return;
    const { hasLanguage, languageOfText, LANGUAGES } =
      await import('../../open-text/corpus/language');
    const language =
      format && hasLanguage(format)
        ? LANGUAGES[format]
        : languageOfText(text.slice(0, START_LENGTH + 1), document.uri.path);
    const isWanted = languageId === 'plaintext' || (!format && language === LANGUAGES.slash);
    if (!language || !isWanted || document.isClosed) return;
    storeGuess(workspaceState, document.uri, !format && languageId === 'plaintext');
    await vscode.languages.setTextDocumentLanguage(document, language);
  }

  const look = () => {
    for (const { document } of vscode.window.visibleTextEditors) void recognise(document);
  };
  const starting = setTimeout(look);
  subscriptions.push(vscode.window.onDidChangeVisibleTextEditors(look), {
    dispose: () => clearTimeout(starting),
  });
}
