// `npm run bench [part...]` measures the figures of docs/performance.md, and prints them as Markdown.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { runParts } from '../../scripts/parts';
import { encoder } from './encoder';
import { keystrokes } from './keystrokes';
import { firstSuggestions, project } from './project';
import { scaling, wholeCorpus } from './scaling';
import { stages } from './stages';
import { tagging } from './tagging';
import { targets } from './targets';
import { threads } from './threads';
import { blocking, growth, retraining, training } from './training';

const editor = () =>
  execFileSync(process.execPath, [...process.execArgv, join(__dirname, 'editor.ts')], {
    stdio: 'inherit',
  });

void runParts({
  targets,
  tagging,
  stages,
  threads,
  encoder,
  training,
  retraining,
  growth,
  scaling,
  wholeCorpus,
  blocking,
  editor,
  keystrokes,
  firstSuggestions,
  project,
});
