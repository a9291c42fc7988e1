import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError } from '../base/problem';
import { aboutFormat, filesFor, OUTPUT_FORMATS, type OutputFormat } from '../corpus/formats';
import { describeLosses } from '../corpus/write-docs';
import { refuseToOverwrite } from '../files/atomic';
import {
  type OutputFile,
  type OutputPart,
  writeEach,
  writePairs,
  writeParts,
} from '../files/output';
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
    .option('-o, --out <path>', 'write to this file, or in this folder a file for each input')
    .option('--force', 'replace the file if it exists');
}

/** Call before the work begins. */
export function checkOverwrite(path: string, { force }: { force?: boolean }): void {
  if (!force) refuseToOverwrite(path, 'add --force to replace it');
}

function filesOf({ to, out }: OutputFlags): OutputFile[] {
  if (out !== undefined && out !== '-') return to ? filesFor(out, to) : [[out]];
  if (to && aboutFormat(to).standoff)
    throw new UsageError(
      `${to} is a pair of files: add --out FOLDER or --out NAME${aboutFormat(to).extension}`,
    );
  return [[{ write: print }, to]];
}

export const isFolderPath = (out = '-'): boolean =>
  /[/\\]$/.test(out) || (out !== '-' && !!statSync(out, { throwIfNoEntry: false })?.isDirectory());

/**
 * For a standoff format, a path is a folder unless it names one file of a pair. A new one without
 * a slash at its end is the name of a pair too, where there is only one text.
 */
function isFolder({ to, out = '-' }: OutputFlags, hasRecords: boolean): boolean {
  if (isFolderPath(out)) return true;
  if (!to || !aboutFormat(to).standoff || out === '-') return false;
  const ends = [aboutFormat(to).extension, '.txt'];
  return hasRecords && !ends.some((end) => out.toLowerCase().endsWith(end));
}

/** Whether the first sentence belongs to a record, and all the parts again. */
async function peeked(parts: AsyncIterable<OutputPart>) {
  const [rest, held] = [parts[Symbol.asyncIterator](), [] as OutputPart[]];
  while (!held.at(-1)?.sample.length) {
    const next = await rest.next();
    if (next.done) break;
    held.push(next.value);
  }
  async function* all() {
    yield* held;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return {
    hasRecords: !!held.at(-1)?.sample[0]?.doc && !held.at(-1)!.source?.isProse,
    parts: all(),
  };
}

/** Writes to standard output, or to the file that the flags name. */
export async function writeOutput(
  given: AsyncIterable<OutputPart>,
  flags: OutputFlags,
  mustKeepApart = false,
): Promise<void> {
  const isOpen = isFolder(flags, true) !== isFolder(flags, false);
  const { parts, hasRecords } = isOpen ? await peeked(given) : { parts: given, hasRecords: false };
  const folder = isFolder(flags, hasRecords || mustKeepApart) ? flags.out : undefined;
  const isStandoff = !!flags.to && aboutFormat(flags.to).standoff;
  if (isStandoff && mustKeepApart && folder === undefined)
    throw new UsageError(`Several files need a pair of ${flags.to!} files each: add --out FOLDER`);
  const check = (path: string, source?: string) => {
    if (source && resolve(path) === resolve(source))
      throw new UsageError(`${path} would replace its own input. Name another folder with --out.`);
    checkOverwrite(path, flags);
  };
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
      : isStandoff
        ? writePairs(parts, folder, flags.to!, check, signal)
        : writeEach(parts, folder, check, signal));
    const lost = format && describeLosses(losses, format);
    if (lost) printError(lost);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
