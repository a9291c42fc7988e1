import { checkCorpus } from './check-job';
import { tagFolder } from './tag-folder-job';

export const CORPUS_JOBS = { checkCorpus, tagFolder };
