import { type Table, tablesOf } from '../../../models/hmm/write';
import type { TrainingTask } from '../../../models/training';
import { printError } from '../../streams';
import { table } from './table';

/** A table with more rows and columns than this together is not printed. */
const MOST_LINES = 60;

function shown(title: string, rows: Table, isTurned: boolean): string[] {
  const [keys, outcomes] = [
    [...rows.keys()],
    [...new Set([...rows.values()].flatMap((row) => [...row.keys()]))],
  ];
  if (keys.length + outcomes.length > MOST_LINES) return [];
  const cell = (key: string, outcome: string) => (rows.get(key)!.get(outcome) ?? 0).toFixed(4);
  const [down, across] = isTurned ? [outcomes, keys] : [keys, outcomes];
  const lines = down.map((row) => [
    row,
    ...across.map((column) => (isTurned ? cell(column, row) : cell(row, column))),
  ]);
  return [table(`l${'r'.repeat(across.length)}`, [[title, ...across], ...lines])];
}

export const printPass: TrainingTask['onPass'] = (pass, logLikelihood, model) => {
  const { transitions, emissions } = tablesOf(model);
  const heading = `${pass === 0 ? 'Start' : `After pass ${pass}`}: log-likelihood ${logLikelihood.toFixed(6)}\n`;
  printError(
    [
      heading,
      ...shown('From \\ to', transitions, false),
      ...shown('Word \\ tag', emissions, true),
    ].join('\n'),
  );
};
