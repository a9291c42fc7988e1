import { readTrainingFile } from '../files/training';
import { PROJECT_JOBS } from './project';
import { checkCorpus } from './check-corpus';
import { tagFolder } from './tag-folder';
import { REPORT_JOBS } from './report';
import { modelFile, train, tryEncoder } from './train';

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
  checkCorpus,
  tagFolder,
  ...REPORT_JOBS,
};
