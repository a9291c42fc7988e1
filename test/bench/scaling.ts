import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { startTable } from '../../scripts/eval/markdown';
import { benchFolder, runCli } from './measure';

/** Each sentence has a new long word, so that no cache of words can stop growing unnoticed. */
const wordsOf = (n: number) =>
  `The committee’s report on Zoë ${n.toString(36)}-ethylbenzene was read in New York last week`.split(
    ' ',
  );

const conllu = (n: number) =>
  wordsOf(n)
    .map((word, index) => `${index + 1}\t${word}\t_\tNOUN\tNN\tNumber=Sing\t0\troot\t_\t_\n`)
    .join('');

const CASES: Record<string, { args: string[]; megabytes: number; sentence(n: number): string }> = {
  'tag-text': {
    args: ['tag', '--threads', '1'],
    megabytes: 100,
    sentence: (n) => `${wordsOf(n).join(' ')}.${n % 5 ? ' ' : '\n\n'}`,
  },
  'tag-one-line': {
    args: ['tag', '--threads', '1'],
    megabytes: 10,
    sentence: (n) => `${wordsOf(n).join(' ')} `,
  },
  'tag-conllu': {
    args: ['tag', '--threads', '1'],
    megabytes: 100,
    sentence: (n) => `${conllu(n)}\n`,
  },
  'convert-slash': {
    args: ['convert', '--to', 'conll'],
    megabytes: 100,
    sentence: (n) => `${wordsOf(n).join('/NN ')}/NN\n`,
  },
};

function writeInput(path: string, megabytes: number, sentence: (n: number) => string): void {
  const file = openSync(path, 'w');
  for (let size = 0, n = 0; size < megabytes * 1e6;) {
    size += writeSync(file, Array.from({ length: 200 }, () => sentence(n++)).join(''));
  }
  closeSync(file);
}

const times = (figure: number, tenth: number) => `${(figure / tenth).toFixed(1)}×`;

/** Ten times the input should cost at most twelve times the time, and stay under 300 MB. */
export function scaling(): void {
  const row = startTable('Streaming', [
    'Case',
    'Input, MB',
    'Seconds',
    'Against a tenth',
    'Peak memory, MB',
    'Against a tenth',
  ]);
  const input = join(benchFolder('scaling'), 'input');
  for (const [name, { args, megabytes, sentence }] of Object.entries(CASES)) {
    const run = (size: number) => {
      writeInput(input, size, sentence);
      return runCli([...args, input]);
    };
    const [small, large] = [run(megabytes / 10), run(megabytes)];
    row(
      name,
      String(megabytes),
      large.seconds.toFixed(1),
      times(large.seconds, small.seconds),
      large.megabytes.toFixed(0),
      times(large.megabytes, small.megabytes),
    );
  }
  rmSync(input);
}

/** Commands that hold all their input, on a corpus and on a tenth of it. */
export function wholeCorpus(): void {
  const row = startTable('20,000 sentences', [
    'Command',
    'Seconds',
    'Against a tenth',
    'Peak memory, MB',
    'Against a tenth',
  ]);
  const tagOf = (word: string, at: number) =>
    at === 4 ? 'B-PER' : /New|York/.test(word) ? `${word === 'New' ? 'B' : 'I'}-LOC` : 'O';
  const [small, large] = [2000, 20_000].map((count) => {
    const folder = mkdtempSync(join(benchFolder('scaling'), 'project-'));
    const [corpus, set] = [`${folder}.conll`, ['--tag-set', 'own', '--workspace', folder]];
    const lines = (n: number) =>
      wordsOf(n)
        .map((word, at) => `${word}\t${tagOf(word, at)}\n`)
        .join('');
    writeFileSync(corpus, Array.from({ length: count }, (_, n) => lines(n)).join('\n'));
    const runs = [
      ['train', corpus, '--encoder', 'none', '--out', join(folder, 'm.marginalia')],
      ['import', corpus, ...set],
      ['export', '--to', 'doccano', ...set],
    ].map((args) => ({ name: args[0]!, ...runCli(args) }));
    for (const path of [folder, corpus]) rmSync(path, { recursive: true });
    return runs;
  });
  large!.forEach(({ name, seconds, megabytes }, at) => {
    row(
      `\`${name}\``,
      seconds.toFixed(1),
      times(seconds, small![at]!.seconds),
      megabytes.toFixed(0),
      times(megabytes, small![at]!.megabytes),
    );
  });
}
