// A command acts at the cursor, so it has to start before the editor's next message moves that.
import * as vscode from 'vscode';
import { openingEditor } from './ui/opening-editor';

export interface CommandRunner {
  /** Runs one of the manifest's commands, and reports its failure to the user. */
  runCommand(id: string, args: unknown[]): Promise<unknown>;
}

export interface CommandManifest {
  commands: { command: string }[];
  keybindings: { command: string }[];
}

/** An argument with which a command does nothing. */
const DRY_RUN = Symbol();

/** Registers the manifest's commands. They start in their order, and at once if nothing is awaited. */
export function registerCommands(
  { commands, keybindings }: CommandManifest,
  features: { load(): Promise<CommandRunner>; loaded(): CommandRunner | undefined },
): vscode.Disposable {
  let waiting = 0;
  async function run(id: string, args: unknown[]) {
    let runner = features.loaded();
    const opening = openingEditor();
    if (!runner || opening || waiting > 0) {
      waiting++;
      [runner] = await Promise.all([features.load(), opening]).finally(() => waiting--);
    }
    return runner.runCommand(id, args);
  }
  const registrations = commands.map(({ command }) =>
    vscode.commands.registerCommand(command, (...args: unknown[]) =>
      args[0] === DRY_RUN ? undefined : run(command, args),
    ),
  );
  // VS Code holds a command's first use back until the host has answered its activation event.
  // Later keys would overtake it, so each command that has a key is used once beforehand.
  for (const command of new Set(keybindings.map(({ command }) => command)))
    void vscode.commands.executeCommand(command, DRY_RUN);
  return vscode.Disposable.from(...registrations);
}
