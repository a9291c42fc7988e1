import * as vscode from 'vscode';
import { shortened } from '../../base/shortened';
import { rangeOf, textOf } from '../documents/document-text';
import { DisposableStore } from '../../base/disposable-store';
import type { ContentChange } from '../../base/range';
import { withoutIcons } from '../ui/plain-text';
import { Throttle } from '../../base/throttle';
import type { Suspect } from '../../jobs/check-corpus';
import { follow } from '../../open-text/corpus/tracked';

const DELAY_MS = 200;
const LONGEST_QUOTE = 60;

function isStanding(document: vscode.TextDocument, { watched }: Suspect): boolean {
  const text = textOf(document);
  return watched.every(
    ({ start, end, text: was }) => end - start === was.length && text.slice(start, end) === was,
  );
}

function diagnosticOf(document: vscode.TextDocument, suspect: Suspect): vscode.Diagnostic {
  const { place, words, tags, suggested, p } = suspect;
  const quoted = shortened(words, LONGEST_QUOTE);
  const percent = Math.min(99, Math.round(100 * p));
  const diagnostic = new vscode.Diagnostic(
    rangeOf(document, place.start, place.end),
    `“${quoted}” is tagged ${tags}, but is likely ${suggested} (${percent}%)`,
    vscode.DiagnosticSeverity.Warning,
  );
  return Object.assign(diagnostic, { source: 'Marginalia' });
}

function move(suspects: readonly Suspect[], changes: readonly ContentChange[]): void {
  for (const change of changes) {
    for (const { place, watched, fix } of suspects) {
      follow(place, change);
      for (const passage of watched) follow(passage, change);
      for (const passage of fix) follow(passage, change);
    }
  }
}

/**
 * The likely mistakes of checked files, as diagnostics with a quick fix. One goes when its word or
 * tag is edited, and comes back if that is undone.
 */
export class Findings extends DisposableStore implements vscode.CodeActionProvider {
  private readonly suspects = new Map<vscode.TextDocument, Suspect[]>();
  private readonly diagnostics = this.own(vscode.languages.createDiagnosticCollection('check'));
  private readonly outdated = new Set<vscode.TextDocument>();
  private readonly publishing = this.own(new Throttle(DELAY_MS, () => this.publish()));

  constructor() {
    super();
    const providedCodeActionKinds = [vscode.CodeActionKind.QuickFix];
    this.own(
      vscode.languages.registerCodeActionsProvider('*', this, { providedCodeActionKinds }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const suspects = this.suspects.get(document);
        if (!suspects?.length || contentChanges.length === 0) return;
        move(suspects, contentChanges);
        this.outdated.add(document);
        this.publishing.request();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (this.suspects.delete(document)) this.diagnostics.delete(document.uri);
      }),
    );
  }

  /** `changes` are those that the document has had since it was checked. */
  show(
    document: vscode.TextDocument,
    suspects: Suspect[],
    changes: readonly ContentChange[],
  ): void {
    if (document.isClosed) return;
    move(suspects, changes);
    this.suspects.set(document, suspects);
    this.outdated.add(document);
    this.publish();
  }

  provideCodeActions(document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] {
    const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    return (this.suspects.get(document) ?? [])
      .filter(({ watched }) => watched.some(({ start, end }) => start <= to && end >= from))
      .filter((suspect) => suspect.fix.length > 0 && isStanding(document, suspect))
      .map((suspect) => {
        const title = withoutIcons(`ContentChange ${suspect.tags} to ${suspect.suggested}`);
        const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
        action.diagnostics = [diagnosticOf(document, suspect)];
        action.isPreferred = true;
        action.edit = new vscode.WorkspaceEdit();
        for (const { start, end, text } of suspect.fix) {
          action.edit.replace(document.uri, rangeOf(document, start, end), text);
        }
        return action;
      });
  }

  private publish(): void {
    for (const document of this.outdated) {
      const standing = this.suspects.get(document)?.filter((each) => isStanding(document, each));
      this.diagnostics.set(
        document.uri,
        standing?.map((suspect) => diagnosticOf(document, suspect)),
      );
    }
    this.outdated.clear();
  }
}
