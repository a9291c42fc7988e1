// The editor needs these at activation, so they stand apart from all code.
export const STORE_FOLDER = 'annotations';
export const STORE_EXTENSION = '.jsonl';
export const FORMAT_1_EXTENSION = '.conllu';

const ENDING = /\.(?:jsonl|conllu)$/;

export const isStoreName = (file: string): boolean => ENDING.test(file);

/**
 * A store's file name without its extension. A tag set may have a file of each format. Either one
 * names it.
 */
export const withoutStoreEnding = (file: string): string => file.replace(ENDING, '');
