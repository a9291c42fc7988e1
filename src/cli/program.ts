import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError, UsageError } from '../base/problem';
import { OutputClosed, printError } from './streams';

/** A command's file exports `define`, which gives it its description, options and action. */
const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  tag: () => import('./commands/tag'),
  convert: () => import('./commands/convert'),
  train: () => import('./commands/train'),
  eval: () => import('./commands/eval'),
  compare: () => import('./commands/compare'),
  check: () => import('./commands/check'),
  find: () => import('./commands/find'),
  import: () => import('./commands/import'),
  export: () => import('./commands/export'),
  agree: () => import('./commands/agree'),
  info: () => import('./commands/info'),
};

const EXIT = { success: 0, unusableInput: 1, wrongUsage: 2 };

/** Runs a command line and returns its exit code. Actions fail by throwing. */
export async function run(args: readonly string[]): Promise<number> {
  const program = new Command('marginalia')
    .description('Tag text, and train and evaluate sequence taggers.')
    .version(version)
    .configureOutput({
      outputError: (text) => printError(text.replace(/^error:/, 'marginalia:').trimEnd()),
    })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  try {
    const all = Object.entries(COMMANDS);
    // Only the command that runs is loaded, which keeps the start quick.
    const chosen = all.filter(([name]) => name === args[0]);
    for (const [name, load] of chosen.length > 0 ? chosen : all) {
      (await load()).define(program.command(name));
    }
    await program.parseAsync(args, { from: 'user' });
    return EXIT.success;
  } catch (error) {
    return explain(error);
  }
}

function explain(error: unknown): number {
  if (error instanceof OutputClosed) return EXIT.success;
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.wrongUsage;
  if (error instanceof InputError) {
    printError(error.message);
    return EXIT.unusableInput;
  }
  if (error instanceof UsageError) {
    printError(`marginalia: ${error.message}`);
    return EXIT.wrongUsage;
  }
  printError(
    `marginalia: unexpected error: ${error instanceof Error ? error.message : String(error)}`,
  );
  return EXIT.unusableInput;
}
