import { InputError, type Problem } from '../base/problem';
import { describeDetected } from '../corpus/detect';
import { describeBeyondTags } from '../corpus/losses';
import { type Detected, isProse } from '../corpus/options';
import { isPlainlyNotEnglish } from '../features/english';
import { writeAtomically } from '../files/atomic';
import { type FileOptions, streamCorpusFiles } from '../files/corpus-files';
import { openEncoder } from '../files/encoders';
import { modelFileAt } from '../files/models';
import { addVectors, loadPlan, trainLoaded } from '../files/training';
import { withEstimateIfSmall } from '../learning/small-corpus';
import type { TrainingPlan } from '../learning/training-file';
import type { ModelInfo } from '../models/model';
import type { ModelData } from '../workers/protocol';
import type { ReportProgress } from './job';

const MOST_PEEKED = 5;
const SAMPLED_SENTENCES = 200;

export interface TrainOutput {
  /** The model file. The caller saves it, so that a cancelled job leaves nothing behind. */
  bytes: Uint8Array;
  info: ModelInfo;
  problems: Problem[];
  /** Sentences that the problems cost. */
  skipped: number;
  /** How the files were read, for the log. */
  notes: string[];
  /** The corpus is plainly not in English. */
  isForeign: boolean;
}

export async function train(plan: TrainingPlan, report: ReportProgress): Promise<TrainOutput> {
  report({ message: 'Reading the corpus' });
  const notes: string[] = [];
  const reading: FileOptions = {
    onPassedOver: (file: string, reason: string) =>
      notes.push(`${file}: passed over, since ${reason}`),
  };
  const loaded = await loadPlan(plan, { ...reading, marks: true });
  const { corpus, dev } = loaded;
  if (corpus.sentences.length === 0 && corpus.problems[0]) throw new InputError(corpus.problems[0]);
  for (const { file, detected } of corpus.files) {
    notes.push(`${file}: read as ${describeDetected(detected)}`);
  }
  const lost = describeBeyondTags(corpus.losses);
  if (lost) notes.push(lost);
  const onProgress = (fraction: number, message: string) => report({ fraction, message });
  await addVectors(plan, loaded, onProgress);
  const trained = trainLoaded(loaded, onProgress);
  const model = withEstimateIfSmall(trained, corpus.sentences, loaded.options, loaded.context);
  return {
    bytes: await modelFileAt(plan.out ?? '.', model),
    info: model.info,
    problems: [...corpus.problems, ...(dev?.problems ?? [])],
    skipped: corpus.skipped + (dev?.skipped ?? 0),
    notes,
    isForeign: isPlainlyNotEnglish(
      corpus.sentences
        .slice(0, SAMPLED_SENTENCES)
        .map(({ tokens }) => tokens.map(({ text }) => text).join(' ')),
    ),
  };
}

/** Downloads the encoder if need be, and fails with the cause if it cannot be used. */
export async function tryEncoder(name: string, report: ReportProgress): Promise<true> {
  await openEncoder(name, {
    mayDownload: true,
    onProgress: (fraction, message) => report({ fraction, message }),
  });
  return true;
}

export const modelFile = ({ path, model }: { path: string; model: ModelData }) =>
  modelFileAt(path, model);

/** A job of its own, which is never cancelled. VS Code's rename would delete the old file first. */
export const saveModel = ({ path, bytes }: { path: string; bytes: Uint8Array }): Promise<void> =>
  writeAtomically(path, bytes);

/** What the start of a corpus shows, so that only the questions that apply to it are asked. */
export interface CorpusPreview {
  format?: Detected['format'];
  encoding?: string;
  tags: string[];
}

/** Throws what is wrong with a corpus that has no sentence to read, before any question is asked. */
export async function peekAtCorpus(paths: string[]): Promise<CorpusPreview> {
  let format: CorpusPreview['format'];
  let problem: Problem | undefined;
  for await (const batch of streamCorpusFiles(paths.slice(0, MOST_PEEKED))) {
    ({ format } = batch.detected);
    problem ??= batch.problems[0];
    if (batch.sentences.length === 0 || (isProse(format) && paths.length > 1)) continue;
    const tags = batch.sentences.flatMap(({ tokens }) => tokens.flatMap(({ tag }) => tag ?? []));
    return { format, encoding: batch.detected.encoding, tags: [...new Set(tags)] };
  }
  if (problem && paths.length === 1) throw new InputError(problem);
  return { format, tags: [] };
}
