import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { InputError } from '../../../base/problem';
import { CONLLU_LAYERS } from '../../../corpus/conllu-block';
import { Decoder } from '../../../corpus/encoding';
import { formatOfText, parseCorpus } from '../../../corpus/read';
import type { FieldName, Sentence } from '../../../corpus/sentence';
import { readTextFile, STANDARD_INPUT } from '../../../files/bytes';
import type { FileOptions } from '../../../files/corpus-files';
import { filesInFolder } from '../../../files/folders';
import { loadPlan, type LoadedPlan } from '../../../files/training';
import { hasTags } from '../../../learning/split';
import { mismatchOf, overlapOf } from '../../../learning/tag-overlap';
import type { TrainingPlan } from '../../../learning/training-file';
import type { ModelInfo } from '../../../models/model';
import { readingOf, type InputFlags } from '../../input';
import { printError } from '../../streams';
import { printable } from './table';

const FILES_SAMPLED = 5;

/** Loads what a plan names, with the flags over it, and reports on it as every command does. */
export async function loadReported(
  plan: TrainingPlan,
  flags: InputFlags,
  extra: FileOptions = {},
): Promise<LoadedPlan> {
  const { reading, report } = readingOf(flags);
  const loaded = await loadPlan(plan, { ...reading, ...extra });
  for (const corpus of loaded.dev ? [loaded.corpus, loaded.dev] : [loaded.corpus]) {
    for (const { file, detected } of corpus.files) report.detected(file, detected);
    report.batch(corpus);
  }
  report.finish();
  return loaded;
}

/** Throws unless some token has a tag. */
export function requireTags(sentences: readonly Sentence[], paths: readonly string[]): void {
  if (sentences.some(hasTags)) return;
  const names = paths.map((path) => (path === STANDARD_INPUT ? '<stdin>' : path)).join(', ');
  throw new InputError(
    sentences.length === 0
      ? `${names}: there are no sentences`
      : `${names}: no token has a tag. If it is a corpus, name its format with --from, or its tags with --layer.`,
  );
}

/** Warns where most of the sentences' tags are not among the known ones, which are `whose`. */
export function warnOfOtherTags(
  sentences: readonly Sentence[],
  known: readonly string[],
  whose: string,
): void {
  const mismatch = mismatchOf(sentences, known);
  if (!mismatch) return;
  printError(
    `warning: the tags hardly overlap, so the scores mean little. The file has ${printable(mismatch.theirs)}; ${whose} has ${printable(mismatch.known)}. ` +
      `Only ${Math.floor(100 * mismatch.overlap)} % of the file's tags are among those. Is another --layer meant?`,
  );
}

/** Where the input is CoNLL-U, the layer that holds the model's kind of tags. */
export async function layerOfModel(
  info: ModelInfo,
  path: string,
  { from, encoding }: InputFlags,
): Promise<FieldName | undefined> {
  if (info.induced) return undefined;
  // Whatever is wrong with the input is reported when it is read in earnest.
  for (const [file, start] of await startsOf(path, encoding).catch(() => [])) {
    if (formatOfText(start, { file, ...from }) !== 'conllu') continue;
    if (info.layer !== undefined) return info.layer;
    const overlaps = CONLLU_LAYERS.map((layer) =>
      overlapOf(parseCorpus(start, { file, format: 'conllu', layer }).sentences, info.tags),
    );
    const most = Math.max(...overlaps);
    return most > 0 ? CONLLU_LAYERS[overlaps.indexOf(most)] : undefined;
  }
  return undefined;
}

/** The start of a file, or of a folder's first files. What is read from a pipe is put back. */
async function startsOf(path: string, encoding?: string): Promise<[string, string][]> {
  if (path === STANDARD_INPUT) {
    await once(process.stdin, 'readable');
    const bytes = process.stdin.read() as Buffer | null;
    if (!bytes) return [];
    process.stdin.unshift(bytes);
    return [[path, new Decoder(path, encoding).decode(bytes, false)]];
  }
  const kind = await stat(path);
  const files = kind.isDirectory() ? await filesInFolder(path) : kind.isFile() ? [path] : [];
  return Promise.all(
    files
      .slice(0, FILES_SAMPLED)
      .map(async (file): Promise<[string, string]> => [
        file,
        await readTextFile(file, { encoding, startOnly: true }).catch(() => ''),
      ]),
  );
}
