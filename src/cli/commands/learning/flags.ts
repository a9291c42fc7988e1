import { Option } from 'commander';
import { wholeNumber } from '../../arguments';

const MOST_FOLDS = 100;

/** A parser for an option that may be given several times. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const seedOption = () =>
  new Option('--seed <n>', 'the same seed gives the same result (default: 1)').argParser(
    wholeNumber(0, 2 ** 32 - 1),
  );

export const foldsOption = (description: string) =>
  new Option('--folds <n>', description).argParser(wholeNumber(2, MOST_FOLDS));

export const columnsOption = () =>
  new Option(
    '--columns <n,...>',
    'columns to read beside the word, such as POS for chunking',
  ).argParser((list) => list.split(',').map((column) => wholeNumber(1)(column.trim())));
