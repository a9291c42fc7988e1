import { Option, type Command } from 'commander';
import { UsageError } from '../base/problem';
import { aboutFormat, filesFor, OUTPUT_FORMATS, type OutputFormat } from '../corpus/formats';
import { refuseToOverwrite } from '../files/atomic';
import { type OutputFile, type OutputPart, writeParts } from '../files/output';
import { print } from './streams';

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
    throw new UsageError(`${to} is a pair of files: add --out NAME${aboutFormat(to).extension}`);
  return [[{ write: print }, to]];
}

/** Writes to standard output, or to the file that the flags name. */
export async function writeOutput(
  parts: AsyncIterable<OutputPart>,
  flags: OutputFlags,
): Promise<void> {
  const files = filesOf(flags);
  for (const [target] of files) if (typeof target === 'string') checkOverwrite(target, flags);
  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals) => {
    interruption.abort();
    process.kill(process.pid, signal);
  };
  if (flags.out !== undefined) for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    await writeParts(parts, files, interruption.signal);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
