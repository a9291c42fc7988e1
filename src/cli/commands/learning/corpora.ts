import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { InputError, UsageError } from '../../../base/problem';
import { Decoder } from '../../../corpus/encoding';
import { formatOfText, parseCorpus } from '../../../corpus/read';
import type { Layer, Sentence } from '../../../corpus/sentence';
import { OUTSIDE } from '../../../corpus/spans';
import { readTextFile, STANDARD_INPUT } from '../../../files/bytes';
import type { FileOptions } from '../../../files/corpus-files';
import { filesInFolder } from '../../../files/folders';
import { loadPlan, type LoadedPlan } from '../../../files/training';
import type { TrainingPlan } from '../../../learning/training-file';
import type { ModelInfo } from '../../../models/model';
import type { InputFlags } from '../../input';
import { InputReport } from '../../input-report';
import { printError } from '../../streams';
import { printable } from './table';

const LAYERS = ['upos', 'xpos', 'ner'];
const FILES_SAMPLED = 5;
const TAGS_SHOWN = 5;

export function orStandardInput(files: readonly string[]): string[] {
  if (files.length > 0) return [...files];
  if (process.stdin.isTTY) throw new UsageError('Name a file or folder, or pipe the input in.');
  return [STANDARD_INPUT];
}

export function withoutUndefined<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<Values>;
}

/** Loads what a plan names, with the flags over it, and reports on it as every command does. */
export async function loadReported(plan: TrainingPlan, flags: InputFlags): Promise<LoadedPlan> {
  const { from, layer, wordColumn, separator, scheme, labels, encoding, strict } = flags;
  const report = new InputReport(flags.quiet ?? false);
  const reading: FileOptions = {
    ...from,
    ...withoutUndefined({ layer, wordColumn, separator, scheme, labels, encoding, strict }),
    onPassedOver: (file, reason) => report.passedOver(file, reason),
  };
  const loaded = await loadPlan(plan, reading);
  for (const corpus of loaded.dev ? [loaded.corpus, loaded.dev] : [loaded.corpus]) {
    for (const { file, detected } of corpus.files) report.detected(file, detected);
    report.batch(corpus);
  }
  report.finish();
  return loaded;
}

/** Throws unless some token has a tag. */
export function requireTags(sentences: readonly Sentence[], paths: readonly string[]): void {
  if (tagsIn(sentences).length > 0) return;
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
  const tags = tagsIn(sentences).filter((tag) => tag !== OUTSIDE || !known.includes(OUTSIDE));
  const shared = countKnown(tags, known);
  if (shared >= tags.length / 2) return;
  const some = (all: readonly string[]): string => {
    const different = [...new Set(all)];
    const more = different.length > TAGS_SHOWN ? ', …' : '';
    return printable(different.slice(0, TAGS_SHOWN).join(', ')) + more;
  };
  printError(
    `warning: the tags hardly overlap, so the scores mean little. The file has ${some(tags)}; ${whose} has ${some(known)}. ` +
      `Only ${Math.floor((100 * shared) / tags.length)} % of the file's tags are among those. Is another --layer meant?`,
  );
}

/** Where the input is CoNLL-U, the layer that holds the model's kind of tags. */
export async function layerOfModel(
  info: ModelInfo,
  path: string,
  { from, encoding }: InputFlags,
): Promise<Layer | undefined> {
  if (info.induced) return undefined;
  // Whatever is wrong with the input is reported when it is read in earnest.
  for (const [file, start] of await startsOf(path, encoding).catch(() => [])) {
    if (formatOfText(start, { file, ...from }) !== 'conllu') continue;
    if (info.layer !== undefined) return info.layer;
    const overlaps = LAYERS.map((layer) =>
      countKnown(
        tagsIn(parseCorpus(start, { file, format: 'conllu', layer }).sentences),
        info.tags,
      ),
    );
    const most = Math.max(...overlaps);
    return most > 0 ? LAYERS[overlaps.indexOf(most)] : undefined;
  }
  return undefined;
}

/** The first piece of a file, or of a folder's first files. A pipe loses nothing by it. */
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

export function tagsIn(sentences: readonly Sentence[]): string[] {
  return sentences.flatMap(({ tokens }) => tokens.flatMap(({ tag }) => tag ?? []));
}

function countKnown(tags: readonly string[], known: readonly string[]): number {
  const set = new Set(known);
  return tags.filter((tag) => set.has(tag)).length;
}
