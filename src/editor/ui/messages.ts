import * as vscode from 'vscode';
import { InputError, type Problem, UsageError } from '../../base/problem';
import { Dropped } from '../../workers/engine';
import { DisposableStore } from '../../base/disposable-store';
import { withoutLinks } from './plain-text';

/** Buttons of a notification, by title. */
export type Actions = Record<string, () => unknown>;

/** Shortens the paths of workspace files wherever they stand in a message. */
function withShortPaths(message: string): string {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length !== 1) return message;
  const { fsPath } = folders[0]!.uri;
  return message.replaceAll(`${fsPath}/`, '').replaceAll(`${fsPath}\\`, '');
}

export function goToProblem({ file, line, column }: Problem): Thenable<unknown> {
  const at = new vscode.Position(Math.max(0, line - 1), Math.max(0, column - 1));
  return vscode.window.showTextDocument(vscode.Uri.file(file), {
    selection: new vscode.Range(at, at),
  });
}

/** Notifications and the log. No method waits for the user. */
export class Messages extends DisposableStore {
  readonly log = this.own(vscode.window.createOutputChannel('Marginalia', { log: true }));
  readonly showLog: Actions = { 'Show Log': () => this.log.show() };

  inform(message: string, actions: Actions = {}): void {
    this.log.info(message);
    this.notify(vscode.window.showInformationMessage, message, actions);
  }

  warn(message: string, actions: Actions = {}): void {
    this.log.warn(message);
    this.notify(vscode.window.showWarningMessage, message, actions);
  }

  /**
   * Shows an error. Bad input is explained as it is; the stack of any other error goes to the log
   * alone.
   */
  fail(error: unknown, actions: Actions = {}): void {
    if (error instanceof Dropped) return;
    const expected = error instanceof InputError || error instanceof UsageError;
    const message = error instanceof Error ? error.message : String(error);
    this.log.error(!expected && error instanceof Error ? error : message);
    const problem = error instanceof InputError ? error.problem : undefined;
    this.notify(vscode.window.showErrorMessage, message, {
      // Without a button, VS Code would cut the message to one line.
      ...(problem ? { 'Go to Line': () => goToProblem(problem) } : this.showLog),
      ...actions,
    });
  }

  private notify(
    show: (message: string, ...titles: string[]) => Thenable<string | undefined>,
    message: string,
    actions: Actions,
  ): void {
    Promise.resolve(show(withoutLinks(withShortPaths(message)), ...Object.keys(actions)))
      .then((title) => (title === undefined ? undefined : actions[title]?.()))
      .catch((error: unknown) => this.fail(error));
  }
}
