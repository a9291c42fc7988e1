import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Batch } from '../corpus/collector';
import type { Detected, ReadOptions } from '../corpus/options';
import { parseCorpus } from '../corpus/read';
import { fileError } from './errors';

export interface CorpusFiles extends Batch {
  files: { file: string; detected: Detected }[];
}

export async function readCorpusFiles(
  paths: readonly string[],
  options: Omit<ReadOptions, 'file'> = {},
): Promise<CorpusFiles> {
  const all: CorpusFiles = { sentences: [], problems: [], skipped: 0, files: [] };
  const visit = async (file: string): Promise<void> => {
    if ((await stat(file)).isDirectory()) {
      for (const name of (await readdir(file)).sort()) {
        if (!/^(\.|licen[cs]e|readme)/i.test(name)) await visit(join(file, name));
      }
      return;
    }
    const corpus = parseCorpus(await readFile(file), { ...options, file });
    for (const sentence of corpus.sentences) all.sentences.push(sentence);
    all.problems.push(...corpus.problems);
    all.skipped += corpus.skipped;
    all.files.push({ file, detected: corpus.detected });
  };
  for (const path of paths) {
    await visit(path).catch((error: unknown) => {
      throw fileError(error, path, 'read');
    });
  }
  return all;
}
