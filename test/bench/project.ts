// Times a large project in a real editor: the part of it that runs there is project-probe.cjs.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { layOut } from '../../src/corpus/layout';
import type { Sentence } from '../../src/corpus/sentence';
import { ProjectFolder } from '../../src/files/project-folder';
import { applyImport } from '../../src/project/import';
import { median } from './measure';
import type { Reached } from './profile';

const ROOT = join(__dirname, '../..');
const FOLDER = join(ROOT, '.cache/bench/project');
const [FILES, ANNOTATED, OPEN] = [2000, 10, 2];

const STARTS = 3;
const START_ROWS = {
  opened: 'The editor shows it',
  trained: 'A first model is trained',
  suggested: 'It has suggestions',
  firstMemory: 'Resident memory of the host and its workers by then (MB)',
  firstDoubt: 'The cursor is at the queue’s first doubt',
};

const WORK_ROWS = {
  correction: 'A correction shows: median',
  slowestCorrection: 'A correction shows: slowest of 20',
  written: 'It is on disk: median',
  next: 'Go to Next Doubt: median',
  slowestNext: 'Go to Next Doubt: slowest of 20',
  block: 'Longest block of the extension host meanwhile',
  retrained: 'From a correction to the retrained model, in the background',
  renewed: 'From a correction to the renewed queue, in the background',
  memory: 'Resident memory in the end (MB)',
  peakMemory: 'At its peak (MB)',
};

/** Each of bc5cdr's sentences stands in several files, with its file's number to make it another. */
async function writeProject(): Promise<void> {
  const gold = await readData('few-shot/bc5cdr/pool.iob2');
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(join(FOLDER, 'texts'), { recursive: true });
  const sentences: Sentence[] = [];
  for (let file = 0; file < FILES; file++) {
    const own = Array.from({ length: ANNOTATED + OPEN }, (_, at) => {
      const { tokens } = gold[(file * (ANNOTATED + OPEN) + at) % gold.length]!;
      return {
        tokens: [{ text: `${file}`, tag: 'O' }, ...tokens.map(({ text, tag }) => ({ text, tag }))],
      };
    });
    writeFileSync(
      join(FOLDER, `texts/${file}.txt`),
      own.map((each) => `${layOut(each).text}\n\n`).join(''),
    );
    sentences.push(...own.slice(0, ANNOTATED));
  }
  const folder = await ProjectFolder.open(FOLDER);
  const started = performance.now();
  const imported = await folder.planImport('bio', { sentences, files: [] }, { isEmptyOpen: false });
  await applyImport(folder.project, 'bio', imported, 'bc5cdr');
  console.log(
    `Imported ${imported.added} sentences in ${Math.round(performance.now() - started)} ms.`,
  );
}

async function probe(options: { isCold?: boolean; isBrief?: boolean }) {
  const script = pathToFileURL(join(ROOT, 'scripts/editor/host-tests.mjs')).href;
  const { runInHost } = (await import(script)) as {
    runInHost: (entry: string, options: object) => Promise<void>;
  };
  const result = `${FOLDER}.json`;
  await runInHost('test/bench/project-probe.cjs', { ...options, project: FOLDER, result });
  return JSON.parse(readFileSync(result, 'utf8')) as Record<string, number>;
}

/** The medians of opening a file. With `isCold` the extension has read neither its code nor the store. */
async function opening(isCold: boolean): Promise<Record<string, number>> {
  const runs: Record<string, number>[] = [];
  while (runs.length < STARTS) runs.push(await probe({ isCold, isBrief: true }));
  return Object.fromEntries(
    Object.keys(START_ROWS).map((key) => [key, median(runs.map((run) => run[key]!))]),
  );
}

export async function firstSuggestions(): Promise<Reached[]> {
  await writeProject();
  const [warm, cold] = [await opening(false), await opening(true)];
  const row = startTable(`Opening one of ${FILES} files`, [
    'Until',
    'The store is read, ms',
    'Nothing is loaded, ms',
  ]);
  for (const [key, title] of Object.entries(START_ROWS))
    row(title, warm[key]!.toFixed(0), cold[key]!.toFixed(0));
  const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(2)} s`;
  return [
    {
      work: 'First suggestions in a project of 2,000 files',
      figure: `${seconds(warm.suggested!)}, ${warm.firstMemory!.toFixed(0)} MB`,
      target: '1 s, 500 MB',
      limit: `${seconds(warm.opened!)}: the editor showing the file`,
      remains: `starting a worker and training it ${seconds(warm.trained!)}, tagging and the hover ${seconds(warm.suggested! - warm.trained!)}`,
    },
  ];
}

export async function project(): Promise<void> {
  await writeProject();
  const figures = await probe({});
  const row = startTable(`${FILES} files, ${FILES * ANNOTATED} annotated sentences`, ['', 'ms']);
  for (const [key, title] of Object.entries(WORK_ROWS)) row(title, figures[key]!.toFixed(0));
}
