import { readTrainingFile } from '../files/training';
import { PROJECT_JOBS } from './annotation/exchange/jobs';
import { CORPUS_JOBS } from './corpus/jobs';
import { REPORT_JOBS } from './report/jobs';
import { modelFile, train, tryEncoder } from './jobs/train-job';

/**
 * What the worker can do. A job is `(input, report: ReportProgress) => output`, where input and
 * output are plain data. It may use src/files but not `vscode`, and may be stopped at any moment.
 */
export const JOBS = {
  readTrainingFile,
  train,
  tryEncoder,
  modelFile,
  ...PROJECT_JOBS,
  ...CORPUS_JOBS,
  ...REPORT_JOBS,
};
