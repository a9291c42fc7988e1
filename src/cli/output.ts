import { Option, type Command } from 'commander';
import { UsageError } from '../base/problem';
import { aboutFormat, filesFor, OUTPUT_FORMATS, type OutputFormat } from '../corpus/formats';
import { describeLosses } from '../corpus/write-docs';
import { refuseToOverwrite } from '../files/atomic';
import { type OutputFile, type OutputPart, writePairs, writeParts } from '../files/output';
import { print, printError } from './streams';

export interface OutputFlags {
  to?: OutputFormat;
  out?: string;
  force?: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const toOption = (description: string) =>
  new Option('--to <format>', description).choices(OUTPUT_FORMATS);

export function addOutputOptions(command: Command): Command {
  return command
    .option('-o, --out <path>', 'write to this file instead of standard output')
    .option('--force', 'replace the file if it exists');
}

/** Call before the work begins. */
export function checkOverwrite(path: string, { force }: { force?: boolean }): void {
  if (!force) refuseToOverwrite(path, 'add --force to replace it');
}

function filesOf({ to, out }: OutputFlags): OutputFile[] {
  if (out !== undefined && out !== '-') return to ? filesFor(out, to) : [[out]];
  if (to && aboutFormat(to).standoff)
    throw new UsageError(`${to} is a pair of files: add --out FOLDER or --out NAME${aboutFormat(to).extension}`);
  return [[{ write: print }, to]];
}

/** For a standoff format, a path is a folder unless it names one file of a pair. */
function folderOf({ to, out = '-' }: OutputFlags): string | undefined {
  if (!to || !aboutFormat(to).standoff || out === '-') return undefined;
  const isPair = [aboutFormat(to).extension, '.txt'].some((end) => out.toLowerCase().endsWith(end));
  return isPair ? undefined : out;
}

/** Writes to standard output, or to the file that the flags name. */
export async function writeOutput(
  parts: AsyncIterable<OutputPart>,
  flags: OutputFlags,
): Promise<void> {
  const folder = folderOf(flags);
  const files = folder === undefined ? filesOf(flags) : [];
  for (const [target] of files) if (typeof target === 'string') checkOverwrite(target, flags);
  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals) => {
    interruption.abort();
    process.kill(process.pid, signal);
  };
  if (flags.out !== undefined) for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    const { signal } = interruption;
    const { format, losses } = await (folder === undefined
      ? writeParts(parts, files, signal)
      : writePairs(parts, folder, flags.to!, (path) => checkOverwrite(path, flags), signal));
    const lost = format && describeLosses(losses, format);
    if (lost) printError(lost);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
