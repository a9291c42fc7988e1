// The editor needs these at activation, so they stand apart from all code.
export const STORE_FOLDER = 'annotations';
export const STORE_EXTENSION = '.conllu';
