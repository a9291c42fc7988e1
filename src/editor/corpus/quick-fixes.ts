// Offers the mends of src/corpus/mends for the problems that are underlined.
import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import type { Problem } from '../../base/problem';
import { mendsOf } from '../../corpus/fixes';
import { Draft, type Guess, guessingMend } from '../../corpus/fixes/draft';
import type { QuickFix, MendedFile } from '../../corpus/fixes/fix';
import { DocumentChanged } from '../documents/pieces';
import { withCancel } from '../ui/run-with-progress';
import { withoutIcons } from '../ui/plain-text';
import type { CorpusFiles } from './corpus-files';
import type { Layout } from '../../open-text/corpus/layout';
import { ask } from '../training/questions';
import { diagnosticOf } from './survey';

const COMMAND = 'marginalia.fixCorpus';
const TITLE = 'Fix Corpus Problems';
/** So many of a selection's problems get fixes of their own. */
const MOST_OFFERED = 5;
/** So many of a file's problems are tried, to say what fixing all can do. */
const MOST_TRIED = 50;
/** VS Code drops a request for fixes that is slow, as while a model loads. */
const LONGEST_WAIT_MS = 150;

const fileOf = (document: vscode.TextDocument, { reader }: Layout): MendedFile => ({
  reader,
  lineAt: (line) =>
    line >= 1 && line <= document.lineCount ? document.lineAt(line - 1).text : undefined,
});

/** Asks the model whose tags the file holds, if one is in use. */
function guesser(
  { services: { engine, layers } }: CorpusFiles,
  document: vscode.TextDocument,
  layout: Layout,
  signal?: AbortSignal,
): Guess {
  return async ({ tokens }) => {
    await layers.load();
    const layer = layers
      .of(document)
      .find(({ tagSet, model }) => model && layout.columnOf(tagSet) === layout.column);
    if (!layer) return undefined;
    const sentence = {
      words: tokens.map(({ text }) => text),
      fields: tokens.map(({ fields }) => fields),
      pins: tokens.map(({ tag }) => tag),
    };
    return (await engine.ask('tag', [layer], { sentences: [sentence] }, { signal }))[0]?.tags;
  };
}

function editOfMend(
  document: vscode.TextDocument,
  { edits, removedLine }: QuickFix,
): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const { line, column, length, text } of edits) {
    const start = new vscode.Position(line - 1, column - 1);
    edit.replace(document.uri, new vscode.Range(start, start.translate(0, length)), text);
  }
  if (removedLine)
    edit.delete(document.uri, document.lineAt(removedLine - 1).rangeIncludingLineBreak);
  return edit;
}

/** A fix whose edit may still be on its way. */
class Fix extends vscode.CodeAction {
  constructor(
    title: string,
    readonly pending?: Promise<vscode.WorkspaceEdit>,
  ) {
    super(withoutIcons(title), vscode.CodeActionKind.QuickFix);
  }
}

/** The fixes of one problem, the best first. */
async function fixesOf(
  document: vscode.TextDocument,
  mends: readonly QuickFix[],
  guessing: Promise<QuickFix | undefined>,
): Promise<Fix[]> {
  const fixOf = (mend: QuickFix) =>
    Object.assign(new Fix(mend.title), { edit: editOfMend(document, mend) });
  const [only, other] = mends;
  if (!only?.gap || other) return mends.map(fixOf);
  const late = new Promise<'late'>((resolve) => setTimeout(resolve, LONGEST_WAIT_MS, 'late'));
  const guessed = await Promise.race([guessing, late]);
  if (guessed !== 'late') return [guessed ?? [], only].flat().map(fixOf);
  const pending = guessing.then((mend) => editOfMend(document, mend ?? only));
  return [new Fix('Tag the word with a guess', pending), fixOf(only)];
}

/** The ways to fix a whole file, by whether they guess. None if no problem has a clear mend. */
function waysToFixAll(file: MendedFile, problems: readonly Problem[]): [boolean, string][] {
  const all = problems.slice(0, MOST_TRIED).map((problem) => mendsOf(file, problem));
  const clear = all.flatMap((mends) => (mends.length === 1 ? mends : []));
  const isSample = problems.length > MOST_TRIED;
  if (!isSample && !clear.some(({ gap }) => gap))
    return clear.length > 0 ? [[false, 'Fix all in this file']] : [];
  return [
    [true, 'Fix all in this file, and guess missing tags'],
    [false, 'Fix all in this file, and write _ for missing tags'],
  ];
}

export function quickFixes(files: CorpusFiles): vscode.CodeActionProvider<Fix> {
  return {
    async provideCodeActions(document, range, { diagnostics }) {
      // Reading the file for any other request would hold up the fixes of other providers.
      if (!files.hasShown(document, diagnostics)) return [];
      const problems = await files.problemsOf(document);
      const layout = files.get(document)?.source.layout;
      const here = problems
        .filter(({ line }) => line > range.start.line && line <= range.end.line + 1)
        .filter((problem) => diagnosticOf(document, problem).range.intersection(range))
        .slice(0, MOST_OFFERED);
      if (!layout || here.length === 0) return [];
      const file = fileOf(document, layout);
      const actions: Fix[] = [];
      for (const problem of here) {
        const mends = mendsOf(file, problem);
        const guessing = guessingMend(file, problem, problems, guesser(files, document, layout));
        // A model that is being replaced gives no guess, and the other fixes stand.
        const own = await fixesOf(
          document,
          mends,
          guessing.catch(() => undefined),
        );
        for (const fix of own) fix.diagnostics = [diagnosticOf(document, problem)];
        if (own[0] && mends.length === 1) own[0].isPreferred = true;
        actions.push(...own.filter(({ title }) => !actions.some((each) => each.title === title)));
      }
      for (const [guesses, title] of problems.length > 1 ? waysToFixAll(file, problems) : []) {
        const action = new Fix(title);
        action.command = { title, command: COMMAND, arguments: [document.uri, guesses] };
        actions.push(action);
      }
      return actions;
    },
    async resolveCodeAction(fix) {
      fix.edit ??= await fix.pending;
      return fix;
    },
  };
}

function editOfDraft(document: vscode.TextDocument, draft: Draft): vscode.WorkspaceEdit {
  const [edit, lines] = [new vscode.WorkspaceEdit(), draft.linesByOrigin];
  for (let at = 0; at < document.lineCount; at++) {
    const [old, text] = [document.lineAt(at), lines.get(at + 1)];
    if (text === undefined) edit.delete(document.uri, old.rangeIncludingLineBreak);
    else if (text !== old.text) edit.replace(document.uri, old.range, text);
  }
  return edit;
}

/** Makes all the mends that are clear, as one step of undo. A quick fix says whether it `guesses`. */
export async function fixCorpus(files: CorpusFiles, uri: unknown, guesses: unknown): Promise<void> {
  const { messages } = files.services;
  const document =
    uri instanceof vscode.Uri
      ? await vscode.workspace.openTextDocument(uri)
      : vscode.window.activeTextEditor?.document;
  const corpus = document && files.get(document);
  if (!corpus)
    return messages.inform('Open a word/TAG, CoNLL or CoNLL-U file to fix its problems.');
  files.confirm(document);
  const problems = await files.problemsOf(document);
  const { layout } = corpus.source;
  const ways = waysToFixAll(fileOf(document, layout), problems);
  const choices = ways.map(([value, label]): [boolean, string, string] => [value, label, '']);
  const isGuessing =
    guesses ?? (ways.length > 1 && (await ask('Some tags are missing', choices, TITLE)));
  if (isGuessing === undefined) return;

  const { version, lineCount } = document;
  const lines = Array.from({ length: lineCount }, (_, at) => document.lineAt(at).text);
  const draft = new Draft(layout.reader, lines);
  const outcome = await withCancel('Fixing problems', async ({ signal }) => {
    const counts = { ...(await draft.mendAll(layout.options)), guessed: 0 };
    const guess = guesser(files, document, layout, signal);
    const filling = draft.fillGaps(guess);
    while (isGuessing === true && !signal.aborted && !(await filling.next()).done) counts.guessed++;
    return signal.aborted ? undefined : counts;
  });
  if (!outcome) return;
  if (document.version !== version) throw new DocumentChanged();
  await vscode.workspace.applyEdit(editOfDraft(document, draft));
  const { found, left, guessed } = outcome;
  const said = [
    found === 0 && 'This file has no problems.',
    found > left &&
      `Fixed ${amount(found - left, 'problem')}${guessed > 0 ? `, with ${amount(guessed, 'guessed tag')}` : ''}.`,
    left > 0 && `${amount(left, 'problem')} ${left > 1 ? 'have' : 'has'} no clear fix.`,
  ];
  messages.inform(said.filter(Boolean).join(' '));
}
