import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { documentsOf, wordsOf } from '../../scripts/models/corpora';
import { benchFolder, median, ROOT } from './measure';
import { peer } from './peers';
import { textOf } from './tagging';

/** Where each stage ends, in tokens from the start of the process. */
const ENDS = [2_000, 20_000, 100_000, 1_000_000];
const NAMES = ['First 2,000', 'To 20,000', 'To 100,000', 'To 1,000,000'];
const RUNS = 7;

/** Each stage's documents. One that runs over a stage's end is cut there, between sentences. */
function stagesOf(documents: readonly string[][][]) {
  const all = ENDS.map(() => ({ texts: [] as string[], tokens: 0 }));
  let count = 0;
  for (const document of documents) {
    const parts = ENDS.map((): string[][] => []);
    for (const sentence of document) {
      parts[ENDS.findIndex((end) => count < end)]?.push(sentence);
      count += sentence.length;
    }
    parts.forEach((part, at) => {
      if (part.length > 0) all[at]!.texts.push(textOf(part));
      all[at]!.tokens += part.flat().length;
    });
  }
  return all;
}

/** Each run is a new process, and begins at another document of Brown. */
export async function stages(): Promise<void> {
  const documents = documentsOf(await readData('brown')).map((document) => document.map(wordsOf));
  peer('wink-nlp');
  const file = join(benchFolder('stages'), 'texts.json');
  const systems = {
    'wink-nlp': join(benchFolder('peers'), 'installed'),
    'en-upos': join(ROOT, 'dist/index.js'),
  };
  const runs = Array.from({ length: RUNS }, (_, run) => {
    const first = Math.floor((run * documents.length) / RUNS);
    const own = stagesOf([...documents.slice(first), ...documents.slice(0, first)]);
    writeFileSync(file, JSON.stringify(own.map(({ texts }) => texts)));
    return Object.entries(systems).map((system) => {
      const command = [join(__dirname, 'stages-probe.cjs'), ...system, file];
      const [load, ...times] = JSON.parse(
        execFileSync(process.execPath, command, { encoding: 'utf8' }),
      ) as number[];
      return [load!, ...times.map((ms, at) => (1000 * own[at]!.tokens) / ms)];
    });
  });
  const row = startTable('Tagging in a new process, in tokens a second', [
    'System',
    'Loading, ms',
    ...NAMES,
  ]);
  const figureOf = (system: number, column: number) =>
    median(runs.map((run) => run[system]![column]!));
  Object.keys(systems).forEach((name, system) => {
    const speeds = NAMES.map((_, at) => {
      const speed = figureOf(system, at + 1);
      return `${(Math.round(speed / 1000) * 1000).toLocaleString('en')} (${(speed / figureOf(0, at + 1)).toFixed(2)}×)`;
    });
    row(name, figureOf(system, 0).toFixed(0), ...speeds);
  });
}
