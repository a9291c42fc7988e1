import { readTrainingFile } from '../../files/training';
import { train } from './train-job';

/**
 * What the worker can do. A job is `(input, report: ReportProgress) => output`, where input and
 * output are plain data. It may use src/files but not `vscode`, and may be stopped at any moment.
 */
export const JOBS = { readTrainingFile, train };
