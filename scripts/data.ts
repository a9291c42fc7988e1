import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ReadOptions } from '../src/corpus/options';
import type { Sentence } from '../src/corpus/sentence';
import { readCorpusFiles } from '../src/files/corpus-files';

/** The path of a public corpus. They are not in the repository: see docs/model-card.md. */
export function dataPath(path: string): string {
  const full = resolve(process.env.MARGINALIA_DATA ?? join(__dirname, '../../shared/data'), path);
  if (existsSync(full)) return full;
  console.error(
    `${full} is missing. Set MARGINALIA_DATA to the folder that docs/model-card.md describes.`,
  );
  process.exit(1);
}

export async function readData(
  path: string,
  options: Omit<ReadOptions, 'file'> = {},
): Promise<Sentence[]> {
  return (await readCorpusFiles([dataPath(path)], options)).sentences;
}
