import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { describeImport } from '../../annotation/import';
import { amount } from '../../base/amount';
import { writeAtomically } from '../../files/atomic';
import { Workspace } from '../../files/workspace';
import { addInputOptions, type InputFlags, readInput } from '../input';
import { printError } from '../streams';
import { tagSetOption, workspaceOption } from '../workspace';

interface Flags extends InputFlags {
  tagSet: string;
  workspace: string;
  empty?: 'finished' | 'open';
}

export function define(command: Command): void {
  command
    .description('make corpora part of a tag set, to go on annotating them in the editor')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .addOption(tagSetOption('the tag set to make, or to add to').makeOptionMandatory())
    .addOption(workspaceOption())
    .addOption(
      new Option(
        '--empty <state>',
        'whether a text without spans is finished (default), or not annotated yet',
      ).choices(['finished', 'open']),
    );
  addInputOptions(command).action(importFiles);
}

async function importFiles(paths: string[], flags: Flags): Promise<void> {
  const workspace = await Workspace.open(flags.workspace);
  const { store, save } = await workspace.readStore(flags.tagSet);
  const sentences = await readInput(paths, flags, { records: true, fields: true });
  const files = [...new Set(sentences.flatMap(({ file }) => file ?? []))];
  const imported = await workspace.planImport(store, { sentences, files }, flags.empty === 'open');
  for (const { path, content } of imported.written)
    await writeAtomically(join(workspace.root, path), content);
  if (imported.added > 0) await save(imported.store);
  if (flags.quiet) return;
  printError(describeImport(flags.tagSet, imported));
  if (imported.disputed > 0) printError('Settle them with Compare Annotations in the editor.');
  if (imported.empty > 0 && imported.added > 0 && !flags.empty) {
    printError(
      `${amount(imported.empty, 'text')} without spans went in as finished. For texts that nobody has read yet, import with --empty open instead.`,
    );
  }
}
