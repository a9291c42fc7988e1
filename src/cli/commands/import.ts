import type { CorpusFiles } from '../../files/corpus-files';
import { type Command, Option } from 'commander';
import { describeImport, type ImportPlan } from '../../annotation/exchange/import';
import { amount } from '../../base/amount';
import { originOf, ProjectFolder } from '../../files/project-folder';
import { applyImport } from '../../project/import';
import { addInputOptions, type InputFlags, readCorpora } from '../input';
import { printError } from '../streams';
import { tagSetOption, workspaceOption } from '../workspace';

interface Flags extends InputFlags {
  tagSet: string;
  workspace: string;
  empty?: 'finished' | 'open';
  as?: ImportPlan['as'];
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
    )
    .addOption(
      new Option(
        '--as <kind>',
        "another model's output is suggestions, to accept or reject (default: only Label Studio's predictions)",
      ).choices(['annotations', 'suggestions']),
    );
  addInputOptions(command).action(importFiles);
}

async function importInto(
  root: string,
  name: string,
  corpus: CorpusFiles,
  how: Pick<ImportPlan, 'isEmptyOpen' | 'as'>,
  from: string,
) {
  for (;;) {
    const folder = await ProjectFolder.open(root, name);
    const imported = await folder.planImport(name, corpus, how);
    const disputed = await applyImport(folder.project, name, imported, from);
    // Throws if the store could not be written.
    folder.storeNamed(name);
    if (disputed !== undefined) return { imported, disputed };
  }
}

async function importFiles(paths: string[], flags: Flags): Promise<void> {
  const { tagSet: name, workspace } = flags;
  const corpus = await readCorpora(paths, flags, { records: true, fields: true });
  const { imported, disputed } = await importInto(
    workspace,
    name,
    corpus,
    { isEmptyOpen: flags.empty === 'open', as: flags.as },
    originOf(paths.length > 0 ? paths : ['standard input']),
  );
  if (flags.quiet) return;
  printError(describeImport(name, imported, disputed));
  if (disputed > 0) printError('Settle them with Compare Annotations in the editor.');
  if (imported.empty > 0 && imported.added > 0 && !flags.empty) {
    printError(
      `${amount(imported.empty, 'text')} without spans went in as finished. For texts that nobody has read yet, import with --empty open instead.`,
    );
  }
}
