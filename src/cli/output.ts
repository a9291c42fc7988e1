import { Option, type Command } from 'commander';
import { UsageError } from '../base/problem';
import { bratTextFile } from '../corpus/formats/brat';
import type { SentenceWriter, WriteOptions } from '../corpus/formats/format';
import type { Sentence } from '../corpus/sentence';
import { openWriter, OUTPUT_FORMATS, type OutputFormat } from '../corpus/write';
import { AtomicFile, refuseToOverwrite } from '../files/atomic';
import { print } from './streams';

export interface OutputFlags {
  to?: OutputFormat;
  out?: string;
  force?: boolean;
}

const FLUSH_LENGTH = 1 << 16;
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

/** One file, or standard output, and the writer that fills it. */
class Destination {
  private pending = '';
  private writer: Required<SentenceWriter> | undefined;

  constructor(
    readonly file: AtomicFile | undefined,
    private readonly format: OutputFormat | undefined,
  ) {}

  /** Only the first call counts. */
  begin(format: OutputFormat, options: WriteOptions, sample: readonly Sentence[]): void {
    if (this.writer) return;
    this.writer = openWriter(this.format ?? format, options, sample);
    this.pending = this.writer.head;
  }

  /** Returns whether it is time to flush. */
  add(sentence: Sentence): boolean {
    this.pending += this.writer!.sentence(sentence);
    return this.pending.length >= FLUSH_LENGTH;
  }

  async flush(last = false): Promise<void> {
    const text = this.pending + (last ? (this.writer?.tail ?? '') : '');
    this.pending = '';
    if (text !== '') await (this.file ? this.file.write(text) : print(text));
  }
}

/** Sentences to write. The first part that has any decides the format, unless `--to` has. */
export interface OutputPart {
  sentences: Iterable<Sentence>;
  /** Some of the sentences, from which the writer learns what kind of tags there are. */
  sample: readonly Sentence[];
  format: OutputFormat;
  options: WriteOptions;
}

function filesOf({ to, out }: OutputFlags): [path: string | undefined, format?: OutputFormat][] {
  if (to !== 'brat') return [[out === '-' ? undefined : out, to]];
  if (out === undefined) throw new UsageError('brat is a pair of files: add --out NAME.ann');
  const annotations = `${out.replace(/\.(?:ann|txt)$/i, '')}.ann`;
  return [
    [bratTextFile(annotations), 'text'],
    [annotations, to],
  ];
}

/** Writes sentences as they come. A file appears only once all has gone well. */
export async function writeOutput(
  parts: AsyncIterable<OutputPart>,
  flags: OutputFlags,
): Promise<void> {
  const files = filesOf(flags);
  for (const [path] of files) if (path !== undefined) checkOverwrite(path, flags);
  const destinations: Destination[] = [];
  const discard = () => destinations.forEach(({ file }) => file?.discard());
  const interrupt = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  if (flags.out !== undefined) for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    for (const [path, format] of files) {
      destinations.push(
        new Destination(path === undefined ? path : await AtomicFile.open(path), format),
      );
    }
    let latest: OutputPart | undefined;
    for await (const part of parts) {
      latest = part;
      if (part.sample.length === 0) continue;
      for (const destination of destinations)
        destination.begin(part.format, part.options, part.sample);
      for (const sentence of part.sentences) {
        for (const destination of destinations)
          if (destination.add(sentence)) await destination.flush();
      }
    }
    for (const destination of destinations) {
      if (latest) destination.begin(latest.format, latest.options, []);
      await destination.flush(true);
    }
    for (const { file } of destinations) await file?.commit();
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
