// One side of a comparison: a store or a corpus, on disk or in a git revision.
import {
  FORMAT_1_EXTENSION,
  isStoreName,
  STORE_EXTENSION,
  STORE_FOLDER,
  withoutStoreEnding,
} from '../annotation/store/names';
import { existsSync } from 'node:fs';
import { annotatedInCorpus, annotatedInStore } from '../annotation/agreement/agreement';
import type { Annotated } from '../annotation/agreement/pairs';
import { corpusOf } from '../annotation/store/corpus';
import { isStoreText, parseStore } from '../annotation/store/read';
import { type Problem } from '../base/problem';
import { parseCorpus } from '../corpus/read';
import { readTextFile } from './bytes';
import { type FileOptions, readCorpusFiles } from './corpus-files';
import { readRevision } from './git';

export interface Side {
  sentences: Annotated[];
  problems: Problem[];
}

/** A tag set's file of the other format, which a revision may have in the place of the one named. */
const otherFormatOf = (name: string) =>
  withoutStoreEnding(name) +
  (name.endsWith(STORE_EXTENSION) ? FORMAT_1_EXTENSION : STORE_EXTENSION);

function readFromGit(name: string, folder: string): Promise<Buffer> {
  return readRevision(name, folder).catch((error: unknown) => {
    if (!name.includes(`${STORE_FOLDER}/`) || !isStoreName(name)) throw error;
    return readRevision(otherFormatOf(name), folder).catch(() => Promise.reject(error as Error));
  });
}

export async function readSide(
  name: string,
  folder: string,
  options: FileOptions = {},
): Promise<Side> {
  const bytes = existsSync(name) ? undefined : await readFromGit(name, folder);
  const start = bytes
    ? String(bytes)
    : await readTextFile(name, { startOnly: true }).catch(() => '');
  if (isStoreText(start)) {
    const text = bytes ? start : await readTextFile(name);
    return {
      sentences: annotatedInStore(parseStore(text, name)),
      problems: corpusOf(text, name).problems,
    };
  }
  const { sentences, problems } = bytes
    ? parseCorpus(bytes, { ...options, file: name })
    : await readCorpusFiles([name], options);
  return { sentences: annotatedInCorpus(sentences), problems };
}
