import { InputError, type Problem } from '../../base/problem';
import { describeDetected } from '../../corpus/detect';
import type { FileOptions } from '../../files/corpus-files';
import { loadPlan, trainLoaded } from '../../files/training';
import type { TrainingPlan } from '../../learning/training-file';
import { writeModel } from '../../models/file';
import type { ModelInfo } from '../../models/model';
import type { ReportProgress } from './job';

export interface TrainOutput {
  /** The model file. The caller saves it, so that a cancelled job leaves nothing behind. */
  bytes: Uint8Array;
  info: ModelInfo;
  problems: Problem[];
  /** Sentences that the problems cost. */
  skipped: number;
  /** How the files were read, for the log. */
  notes: string[];
}

export async function train(plan: TrainingPlan, report: ReportProgress): Promise<TrainOutput> {
  report({ message: 'Reading the corpus' });
  const notes: string[] = [];
  const reading: FileOptions = {
    onPassedOver: (file: string, reason: string) =>
      notes.push(`${file}: passed over, since ${reason}`),
  };
  const loaded = await loadPlan(plan, reading);
  const { corpus, dev } = loaded;
  if (corpus.sentences.length === 0 && corpus.problems[0]) throw new InputError(corpus.problems[0]);
  for (const { file, detected } of corpus.files) {
    notes.push(`${file}: read as ${describeDetected(detected)}`);
  }
  const model = trainLoaded(loaded, (fraction, message) => report({ fraction, message }));
  return {
    bytes: await writeModel(model),
    info: model.info,
    problems: [...corpus.problems, ...(dev?.problems ?? [])],
    skipped: corpus.skipped + (dev?.skipped ?? 0),
    notes,
  };
}
