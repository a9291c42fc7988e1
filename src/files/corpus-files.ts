import { corpusOf } from '../annotation/store/corpus';
import { decodeStore, isStoreText } from '../annotation/store/read';
import { concatenated } from '../base/bytes';
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, relative, sep } from 'node:path';
import { InputError } from '../base/problem';
import type { Batch } from '../corpus/collector';
import { NotTextError } from '../corpus/encoding';
import { aboutFormat, filesFor, isWritten, textBeside } from '../corpus/formats';
import { checkFileSize } from '../corpus/limits';
import { addLosses } from '../corpus/losses';
import { isProse, type Detected, type ReadOptions } from '../corpus/options';
import { CorpusReader, formatOfText } from '../corpus/read';
import { UnknownFormatError } from '../corpus/reading';
import { nameOf, PIECE_BYTES, piecesOf, readTextFile, STANDARD_INPUT } from './bytes';
import { fileError } from './errors';
import { filesInFolder } from './folders';

export interface FileOptions extends Omit<ReadOptions, 'file' | 'text'> {
  /** Also read the prose in a folder that holds corpora. Its licence and README stay out. */
  keepProse?: boolean;
  /**
   * Is asked before each step of the reading, for threads that share the work. A step that is not
   * claimed is read no further than the later ones need, so its batch may be empty or missing.
   */
  claims?: () => Promise<boolean>;
  /** Give each line or record of standard input as it arrives. */
  answersEarly?: boolean;
  /** Hears of each file in a folder that is not read. */
  onPassedOver?: (file: string, reason: string) => void;
}

/** Some of a file's sentences. `detected` is complete in the file's `last` batch. */
export interface FileBatch extends Batch {
  file: string;
  /** The file's path in the folder that it was found in, without the extension. */
  name?: string;
  detected: Detected;
  last: boolean;
}

export interface CorpusFiles extends Batch {
  files: { file: string; detected: Detected }[];
}

interface Input {
  path: string;
  /** The file's path in the folder that it was found in, without the extension. */
  name?: string;
  /** For a file that was found in a folder: whether there is a corpus in that folder. */
  amongCorpora?: () => Promise<boolean>;
}

/** The tokens of a small batch are gone before the garbage collector has to move them. */
const STREAMED_BYTES = 1 << 15;

const STORE_GLANCE = 4096;

const PAPERWORK =
  /^(?:licen[cs]e|copying|readme|notice|citation|changelog|contents)(?![a-z])|[-_]readme\./i;

/** Reads files and folders into memory. `-` is standard input. */
export async function readCorpusFiles(
  paths: readonly string[],
  options: FileOptions = {},
): Promise<CorpusFiles> {
  const all: CorpusFiles = { sentences: [], problems: [], skipped: 0, files: [] };
  for await (const batch of batchesOf(await inputsOf(paths, options), options, true)) {
    for (const sentence of batch.sentences) all.sentences.push(sentence);
    for (const problem of batch.problems) all.problems.push(problem);
    all.skipped += batch.skipped;
    if (batch.losses) addLosses((all.losses ??= {}), batch.losses);
    if (batch.last) all.files.push({ file: batch.file, detected: batch.detected });
  }
  return all;
}

/** Reads files and folders of any size, holding only a piece at a time. */
export async function* streamCorpusFiles(
  paths: readonly string[],
  options: FileOptions = {},
): AsyncGenerator<FileBatch> {
  yield* batchesOf(await inputsOf(paths, options), options, false);
}

/** Finds a mistyped path before any work is done. */
async function inputsOf(paths: readonly string[], options: FileOptions): Promise<Input[]> {
  const inputs: Input[] = [];
  // A shell's `*` names both files of a standoff pair.
  const texts = new Set(paths.map(textBeside));
  const { format = 'text' } = options;
  for (const path of paths) {
    if (path === STANDARD_INPUT || !(await statOf(path)).isDirectory()) {
      const isText = path.endsWith('.txt') && isWritten(format);
      if (!texts.has(path)) inputs.push({ path: isText ? filesFor(path, format)[0]![0] : path });
      continue;
    }
    const files = await filesInFolder(path);
    if (files.length === 0) throw new InputError(`${path}: the folder has no files to read`);
    let known: Promise<boolean> | undefined;
    const amongCorpora = () => (known ??= holdsCorpus(files, options));
    for (const file of files) {
      const name = relative(path, file)
        .replaceAll(sep, '/')
        .replace(/\.\w+$/, '');
      inputs.push({ path: file, name, amongCorpora });
    }
  }
  return inputs;
}

function statOf(path: string) {
  return stat(path).catch((error: unknown) => {
    throw fileError(error, path, 'read');
  });
}

async function holdsCorpus(files: readonly string[], options: FileOptions): Promise<boolean> {
  if (options.format) return !isProse(options.format);
  for (const file of files) {
    const start = await readTextFile(file, { ...options, startOnly: true }).catch(() => '');
    if (!isProse(formatOfText(start, { ...options, file }))) return true;
  }
  return false;
}

async function* batchesOf(
  inputs: readonly Input[],
  options: FileOptions,
  inMemory: boolean,
): AsyncGenerator<FileBatch> {
  for (const { path, name, amongCorpora } of inputs) {
    const isOwn = (await options.claims?.()) ?? true;
    if (!isOwn && (await statOf(path)).size < PIECE_BYTES) continue;
    const passOver = (reason: string) => options.onPassedOver?.(path, reason);
    const isOther =
      PAPERWORK.test(basename(path)) || aboutFormat(options.format ?? 'text').standoff;
    if (isOther && !textBeside(path) && (await amongCorpora?.())) {
      passOver('it is not part of the corpus');
      continue;
    }
    if (inMemory && path !== STANDARD_INPUT) checkFileSize(path, (await statOf(path)).size);
    try {
      for await (const batch of batchesOfFile(path, { ...options, name }, inMemory, isOwn)) {
        if (isProse(batch.detected.format) && !options.keepProse && (await amongCorpora?.())) {
          passOver('it has no tags');
          break;
        }
        yield { ...batch, name };
      }
    } catch (error) {
      if (amongCorpora && error instanceof NotTextError) passOver('it is not text');
      else if (
        error instanceof UnknownFormatError &&
        (options.keepProse ? amongCorpora : await amongCorpora?.())
      )
        passOver(error.problem!.cause);
      else throw error;
    }
  }
}

/**
 * Whether a file is read as a store. A store of format 1 is also CoNLL-U, and is read as that for a
 * column that was filled in by hand.
 */
function isStore(start: Uint8Array, { layer }: FileOptions): boolean {
  const text = Buffer.from(start.subarray(0, STORE_GLANCE))
    .toString()
    .replaceAll('\0', '')
    .replace(/^\ufffd+/, '');
  return (
    isStoreText(text) &&
    (layer === undefined || !text.startsWith('#') || text.includes(`layer = ${layer}`))
  );
}

async function* batchesOfFile(
  path: string,
  options: FileOptions,
  inMemory: boolean,
  ownsFirstStep: boolean,
): AsyncGenerator<FileBatch> {
  const file = nameOf(path);
  const beside = textBeside(path);
  const text = beside && existsSync(beside) ? await readTextFile(beside, options) : undefined;
  const reader = new CorpusReader({ ...options, file, text });
  let size = 0;
  let isDetected = false;
  let store: Uint8Array[] | undefined;
  for await (const { bytes, last, isPaused } of piecesOf(path, options.answersEarly)) {
    if (size === 0 && isStore(bytes, options)) store = [];
    size += bytes.length;
    if (inMemory || store) checkFileSize(file, size);
    // Which of a store's lines count is known only once all have been read.
    if (store) {
      store.push(Uint8Array.from(bytes));
      if (last && ownsFirstStep)
        yield { ...corpusOf(decodeStore(concatenated(store), file), file, options), file, last };
      continue;
    }
    const step = inMemory || !isDetected || isPaused ? bytes.length : STREAMED_BYTES;
    let at = 0;
    do {
      const ends = last && at + step >= bytes.length;
      const isOwn = isDetected ? ((await options.claims?.()) ?? true) : ownsFirstStep;
      const batch = reader.push(bytes.subarray(at, (at += step)), ends, {
        skims: !isOwn,
        isPaused,
      });
      isDetected ||= batch !== undefined;
      if (batch) yield { ...batch, file, detected: reader.detected, last: ends };
    } while (at < bytes.length);
  }
}
