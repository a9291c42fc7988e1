// The speeds that people feel, each beside its target and its limit.
import { startTable } from '../../scripts/eval/markdown';
import { encoder } from './encoder';
import { firstSuggestions } from './project';
import { stages } from './stages';
import { training } from './training';

export async function targets(): Promise<void> {
  const all = [await stages(), await encoder(), await training(), await firstSuggestions()];
  const row = startTable(`Targets, under Node ${process.versions.node}`, [
    'Work',
    'Measured',
    'Target',
    'Limit',
    'What remains',
  ]);
  for (const { work, figure, target, limit, remains } of all.flat())
    row(work, figure, target, limit, remains);
}
