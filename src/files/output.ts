import { existsSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join, parse, relative } from 'node:path';
import { docsOf, startsDoc } from '../corpus/docs';
import type { WriteOptions } from '../corpus/format';
import type { Sentence } from '../corpus/sentence';
import { aboutFormat, type OutputFormat } from '../corpus/formats';
import { addLosses, type Losses } from '../corpus/losses';
import { type OpenedWriter, openTextWriter, openWriter } from '../corpus/write';
import { pairWriter } from '../corpus/write-docs';
import { AtomicFile, writeAtomically } from './atomic';
import { fileError } from './errors';
import { filesInFolder } from './folders';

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
    private readonly losses: Losses,
  ) {}

  /** Starts the output. Later calls do nothing. */
  begin(format: OutputFormat, options: WriteOptions, sample: readonly Sentence[]): void {
    if (this.writer) return;
    const isBeside = this.format === 'text' && aboutFormat(format).standoff;
    this.writer = isBeside
      ? openTextWriter()
      : openWriter(this.format ?? format, options, sample, this.losses);
    this.pending = this.writer.head;
  }

  /** Adds a sentence or text, and returns whether it is time to flush. */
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
  /** The sentences' output, if it has been written already. */
  text?: string;
  /** Some of the sentences, from which the writer learns what kind of tags there are. */
  sample: readonly Sentence[];
  format: OutputFormat;
  options: WriteOptions;
  /** The file that they are from, and its path in a folder that is read. */
  source?: { file: string; name?: string; isProse?: boolean };
  /** What was lost before the writing. It is complete once the sentences have been gone through. */
  losses?: Losses;
}

/**
 * Writes sentences as they come. A file appears only once all has gone well. `abandon` removes the
 * drafts at once, for a process that is about to end.
 */
export async function writeParts(
  parts: AsyncIterable<OutputPart>,
  files: readonly OutputFile[],
  abandon?: AbortSignal,
): Promise<{ format?: OutputFormat; losses: Losses }> {
  const losses: Losses = {};
  const destinations: Destination[] = [];
  const discard = () => destinations.forEach(({ file }) => file.discard?.());
  abandon?.addEventListener('abort', discard);
  try {
    for (const [target, format] of files) {
      const file = typeof target === 'string' ? await AtomicFile.open(target) : target;
      destinations.push(new Destination(file, format, losses));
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
      addLosses(losses, part.losses);
      // Another program may be waiting for the answer.
      for (const destination of destinations)
        if (!destination.file.commit) await destination.flush();
    }
    for (const destination of destinations) {
      if (latest) destination.begin(latest.format, latest.options, []);
      await destination.flush(true);
    }
    for (const { file } of destinations) await file.commit?.();
    return { format: latest?.format, losses };
  } finally {
    discard();
  }
}

/** Writes a file for each input, under the input's own name. Each appears once it is whole. */
export async function writeEach(
  parts: AsyncIterable<OutputPart>,
  folder: string,
  check: (path: string, source: string) => void,
  abandon?: AbortSignal,
): Promise<{ format?: OutputFormat; losses: Losses }> {
  const [all, taken, losses] = [parts[Symbol.asyncIterator](), new Set<string>(), {}];
  let [next, format] = [await all.next(), undefined as OutputFormat | undefined];
  async function* partsOf(file: string) {
    for (; !next.done && next.value.source!.file === file; next = await all.next())
      yield next.value;
  }
  while (!next.done) {
    const { source, sample } = next.value;
    if (sample.length === 0) {
      next = await all.next();
      continue;
    }
    const { file, name = parse(file).name.replace(/^<|>$/g, '') } = source!;
    const { extension } = aboutFormat((format = next.value.format));
    let path = join(folder, name + extension);
    for (let count = 2; taken.has(path.toLowerCase()); count++)
      path = join(folder, `${name}-${count}${extension}`);
    taken.add(path.toLowerCase());
    check(path, file);
    await mkdir(dirname(path), { recursive: true }).catch((error: unknown) =>
      Promise.reject(fileError(error, folder, 'write')),
    );
    addLosses(losses, (await writeParts(partsOf(file), [[path]], abandon)).losses);
  }
  return { format, losses };
}

/**
 * Writes a pair of files for each document. They move into the folder once all has gone well, and
 * once `check` has passed the path of each.
 */
export async function writePairs(
  parts: AsyncIterable<OutputPart>,
  folder: string,
  format: OutputFormat,
  check: (path: string) => void,
  abandon?: AbortSignal,
): Promise<{ format: OutputFormat; losses: Losses }> {
  const losses: Losses = {};
  const pairOf = pairWriter(format, losses);
  const names: string[] = [];
  let drafts: string | undefined;
  const discard = () => drafts && rmSync(drafts, { recursive: true, force: true });
  const explained = (error: unknown) => Promise.reject(fileError(error, folder, 'write'));
  const write = async (sentences: readonly Sentence[]) => {
    for (const { name, content } of docsOf(sentences).flatMap(pairOf)) {
      check(join(folder, name));
      drafts ??= await mkdir(folder, { recursive: true })
        .then(() => mkdtemp(join(folder, '.marginalia-')))
        .catch(explained);
      await writeFile(join(drafts, `${names.push(name) - 1}`), content).catch(explained);
    }
  };
  abandon?.addEventListener('abort', discard);
  try {
    let open: Sentence[] = [];
    for await (const part of parts) {
      for (const sentence of part.sentences) {
        if (startsDoc(sentence, open.at(-1))) {
          await write(open);
          open = [];
        }
        open.push(sentence);
      }
      addLosses(losses, part.losses);
    }
    await write(open);
    for (const [at, name] of names.entries()) {
      const path = join(folder, name);
      await mkdir(dirname(path), { recursive: true })
        .then(() => rename(join(drafts!, `${at}`), path))
        .catch(explained);
    }
    return { format, losses };
  } finally {
    discard();
  }
}

/** Copies the .conf files of folders that were read to one that was written, unless it has them. */
export async function copyBratSettings(
  inputs: readonly string[],
  folder: string,
): Promise<string[]> {
  const isFolder = async (path: string) => (await stat(path).catch(() => undefined))?.isDirectory();
  const copied: string[] = [];
  for (const input of (await isFolder(folder)) ? inputs : []) {
    for (const file of (await isFolder(input)) ? await filesInFolder(input) : []) {
      const name = relative(input, file);
      if (!name.endsWith('.conf') || existsSync(join(folder, name))) continue;
      await writeAtomically(join(folder, name), await readFile(file));
      copied.push(name);
    }
  }
  return copied;
}
