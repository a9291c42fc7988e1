import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { documentsOf, wordsOf } from '../../scripts/models/corpora';
import { sum } from '../../src/base/numbers';
import { benchFolder, median, ROOT } from './measure';
import { peer } from './peers';
import { type KernelTimes, profileOf, type Reached, TIME_KERNELS } from './profile';
import { textOf } from './tagging';

/** Where each stage ends, in tokens from the start of the process. */
const ENDS = [2_000, 20_000, 100_000, 1_000_000];
const NAMES = ['First 2,000', 'To 20,000', 'To 100,000', 'To 1,000,000'];
const TARGETS = [1.5, 1.5, undefined, 3];
const RUNS = 11;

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

/** The milliseconds of loading and of each stage, and with `TIME_KERNELS` those of their kernels. */
function probe(...command: string[]): { times: number[]; kernels: KernelTimes[] } {
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })) as ReturnType<
    typeof probe
  >;
}

/** Each run is a new process, and begins at another document of Brown. */
export async function stages(): Promise<Reached[]> {
  const documents = documentsOf(await readData('brown')).map((document) => document.map(wordsOf));
  peer('wink-nlp');
  const [script, file] = [
    join(__dirname, 'stages-probe.cjs'),
    join(benchFolder('stages'), 'texts.json'),
  ];
  const wink = [script, 'wink-nlp', join(benchFolder('peers'), 'installed'), file];
  const ours = [script, 'en-upos', join(ROOT, 'dist/index.js'), file];
  const runs = Array.from({ length: RUNS }, (_, run) => {
    const first = Math.floor((run * documents.length) / RUNS);
    const own = stagesOf([...documents.slice(first), ...documents.slice(0, first)]);
    writeFileSync(file, JSON.stringify(own.map(({ texts }) => texts)));
    const times = [probe(...wink).times, probe(...ours).times];
    return { own, times, kernels: probe(...TIME_KERNELS, ...ours).kernels };
  });
  const medianOf = (figureOf: (run: (typeof runs)[number]) => number) => median(runs.map(figureOf));
  const speedOf = (system: number, stage: number) =>
    medianOf(({ own, times }) => (1000 * own[stage]!.tokens) / times[system]![stage + 1]!);
  const ratioOf = (system: number, stage: number) => speedOf(system, stage) / speedOf(0, stage);

  const head = ['System', 'Loading, ms', ...NAMES, 'Loading and 2,000, ms', 'All, ms'];
  const row = startTable('Tagging in a new process, in tokens a second', head);
  ['wink-nlp', '`en-upos`'].forEach((name, system) => {
    const speeds = NAMES.map((_, stage) => {
      const rounded = Math.round(speedOf(system, stage) / 1000) * 1000;
      return `${rounded.toLocaleString('en')} (${ratioOf(system, stage).toFixed(2)}×)`;
    });
    const timeUpTo = (count?: number) =>
      medianOf(({ times }) => sum(times[system]!.slice(0, count))).toFixed(0);
    row(name, timeUpTo(1), ...speeds, timeUpTo(2), timeUpTo());
  });
  return TARGETS.flatMap((target, stage) => {
    if (!target) return [];
    const names = Object.keys(runs[0]!.kernels[stage + 1]!);
    const { inKernels, remains } = profileOf(
      Object.fromEntries(
        names.map((name) => [name, medianOf(({ kernels }) => kernels[stage + 1]![name] ?? 0)]),
      ),
      medianOf(({ times }) => times[1]![stage + 1]!),
    );
    return {
      work: `${NAMES[stage]!} tokens, against wink-nlp`,
      figure: `${ratioOf(1, stage).toFixed(2)}×`,
      target: `${target}×`,
      limit: `${(ratioOf(1, stage) / inKernels).toFixed(1)}×: the kernels alone`,
      remains,
    };
  });
}
