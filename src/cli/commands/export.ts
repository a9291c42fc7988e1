import { join } from 'node:path';
import type { Command } from 'commander';
import { describeExport } from '../../annotation/exchange/export';
import { formatProblem, UsageError } from '../../base/problem';
import { aboutFormat, type OutputFormat } from '../../corpus/formats';
import { writeAtomically } from '../../files/atomic';
import { ProjectFolder } from '../../files/project-folder';
import { addOutputOptions, checkOverwrite, type OutputFlags, toOption } from '../output';
import { print, printError } from '../streams';
import { tagSetOption, workspaceOption } from '../workspace';

interface Flags extends OutputFlags {
  to: OutputFormat;
  tagSet: string;
  workspace: string;
  unfinished?: boolean;
}

export function define(command: Command): void {
  command
    .description("write a tag set's annotations by document, with ids and offsets")
    .addOption(tagSetOption('the tag set').makeOptionMandatory())
    .addOption(toOption('the format to write').makeOptionMandatory())
    .addOption(workspaceOption())
    .option('--unfinished', 'also write the sentences that are not accepted yet');
  addOutputOptions(command).action(exportTagSet);
}

async function exportTagSet(flags: Flags): Promise<void> {
  const { to: format, unfinished: withUnfinished = false } = flags;
  const out = flags.out === '-' ? undefined : flags.out;
  if (aboutFormat(format).standoff && out === undefined)
    throw new UsageError(`${format} is a folder of files: add --out DIR`);
  const folder = await ProjectFolder.open(flags.workspace, flags.tagSet);
  const options = { format, withUnfinished };
  const { files, counts } = await folder.export(flags.tagSet, options);
  const pathOf = (name = '') => out && join(out, name);
  for (const { name } of out ? files : []) checkOverwrite(pathOf(name)!, flags);
  for (const { name, content } of files)
    await (out ? writeAtomically(pathOf(name)!, content) : print(content));
  for (const problem of await folder.problemsOf(flags.tagSet)) printError(formatProblem(problem));
  printError(describeExport(counts, options));
}
