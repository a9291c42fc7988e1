import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { documentsOf, wordsOf } from '../../scripts/models/corpora';
import { benchFolder, median, runCli } from './measure';
import { textOf } from './tagging';

const COPIES = 8;
const FILES_ON_ENCODER = 20;
const RUNS = 3;

/** The whole `tag` command on one thread and on two. */
export async function threads(): Promise<void> {
  const brown = documentsOf(await readData('brown')).map((each) => textOf(each.map(wordsOf)));
  const texts = Array.from({ length: COPIES }, () => brown).flat();
  const folder = benchFolder('threads');
  const written = (name: string, files: readonly string[]) => {
    mkdirSync(join(folder, name), { recursive: true });
    files.forEach((text, at) => writeFileSync(join(folder, name, `${at}.txt`), text));
    return join(folder, name);
  };
  const cases = [
    ['One file', 'en-upos', written('one', [texts.join('\n\n')])],
    [`${texts.length} files`, 'en-upos', written('many', texts)],
    [
      `${FILES_ON_ENCODER} files`,
      'en-upos-accurate',
      written('few', brown.slice(0, FILES_ON_ENCODER)),
    ],
  ] as const;
  const row = startTable('Threads, in seconds', ['Input', 'Model', 'One', 'Two', 'Gain']);
  for (const [name, model, input] of cases) {
    const runs = Array.from({ length: RUNS }, () =>
      ['1', '2'].map((count) => runCli(['tag', input, '-m', model, '--threads', count]).seconds),
    );
    const [one, two] = [0, 1].map((at) => median(runs.map((run) => run[at]!))) as [number, number];
    row(name, model, one.toFixed(1), two.toFixed(1), `${(one / two).toFixed(2)}×`);
  }
  rmSync(folder, { recursive: true });
}
