import type { WriteOptions } from '../corpus/format';
import type { Sentence } from '../corpus/sentence';
import type { OutputFormat } from '../corpus/formats';
import { type OpenedWriter, openWriter } from '../corpus/write';
import { AtomicFile } from './atomic';

const FLUSH_LENGTH = 1 << 16;

interface Sink extends Partial<Pick<AtomicFile, 'commit' | 'discard'>> {
  write(text: string): Promise<void>;
}

/** A path, or a stream such as standard output. */
export type OutputFile = [target: string | Sink, format?: OutputFormat];

/** One file, or standard output, and the writer that fills it. */
class Destination {
  private pending = '';
  private writer: OpenedWriter | undefined;

  constructor(
    readonly file: Sink,
    private readonly format: OutputFormat | undefined,
  ) {}

  /** Only the first call counts. */
  begin(format: OutputFormat, options: WriteOptions, sample: readonly Sentence[]): void {
    if (this.writer) return;
    this.writer = openWriter(this.format ?? format, options, sample);
    this.pending = this.writer.head;
  }

  /** Returns whether it is time to flush. */
  add(next: Sentence | string): boolean {
    this.pending += typeof next === 'string' ? next : this.writer!.sentence(next);
    return this.pending.length >= FLUSH_LENGTH;
  }

  async flush(last = false): Promise<void> {
    const text = this.pending + (last ? (this.writer?.tail ?? '') : '');
    this.pending = '';
    if (text !== '') await this.file.write(text);
  }
}

/** Sentences to write. The first part that has any decides the format, unless the file has its own. */
export interface OutputPart {
  sentences: Iterable<Sentence>;
  /** In their place, if they have been written already. */
  text?: string;
  /** Some of the sentences, from which the writer learns what kind of tags there are. */
  sample: readonly Sentence[];
  format: OutputFormat;
  options: WriteOptions;
}

/**
 * Writes sentences as they come. A file appears only once all has gone well. `abandon` removes the
 * drafts at once, for a process that is about to end.
 */
export async function writeParts(
  parts: AsyncIterable<OutputPart>,
  files: readonly OutputFile[],
  abandon?: AbortSignal,
): Promise<void> {
  const destinations: Destination[] = [];
  const discard = () => destinations.forEach(({ file }) => file.discard?.());
  abandon?.addEventListener('abort', discard);
  try {
    for (const [target, format] of files) {
      const file = typeof target === 'string' ? await AtomicFile.open(target) : target;
      destinations.push(new Destination(file, format));
    }
    let latest: OutputPart | undefined;
    for await (const part of parts) {
      latest = part;
      if (part.sample.length === 0) continue;
      for (const destination of destinations)
        destination.begin(part.format, part.options, part.sample);
      for (const sentence of part.text === undefined ? part.sentences : [part.text]) {
        for (const destination of destinations)
          if (destination.add(sentence)) await destination.flush();
      }
    }
    for (const destination of destinations) {
      if (latest) destination.begin(latest.format, latest.options, []);
      await destination.flush(true);
    }
    for (const { file } of destinations) await file.commit?.();
  } finally {
    discard();
  }
}
