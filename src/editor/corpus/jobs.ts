export const CORPUS_JOBS = {};
