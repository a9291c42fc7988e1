// Ten times the input should cost at most twelve times the time, and 100 MB should stay under
// 300 MB of memory. Run `npm run build`, then `npx tsx test/bench/scaling.ts [CASE...]`.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAX_RATIO = 12;
const MAX_MEGABYTES = 300;
const CLI = join(__dirname, '../../dist/cli.js');
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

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
    args: ['tag'],
    megabytes: 100,
    sentence: (n) => `${wordsOf(n).join(' ')}.${n % 5 ? ' ' : '\n\n'}`,
  },
  'tag-one-line': { args: ['tag'], megabytes: 10, sentence: (n) => `${wordsOf(n).join(' ')} ` },
  'tag-conllu': { args: ['tag'], megabytes: 100, sentence: (n) => `${conllu(n)}\n` },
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

function measure(args: string[]) {
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, CLI, ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  const usage = JSON.parse(stderr.trim().split('\n').at(-1)!) as NodeJS.ResourceUsage;
  return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peak: usage.maxRSS / 1024 };
}

const folder = mkdtempSync(join(tmpdir(), 'marginalia-scaling-'));
const chosen = process.argv.slice(2);
try {
  for (const [name, { args, megabytes, sentence }] of Object.entries(CASES)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    const run = (size: number) => {
      writeInput(join(folder, 'input'), size, sentence);
      return measure([...args, join(folder, 'input')]);
    };
    const [small, large] = [run(megabytes / 10), run(megabytes)];
    const ratio = large.seconds / small.seconds;
    const isMet = ratio <= MAX_RATIO && large.peak <= MAX_MEGABYTES;
    if (!isMet) process.exitCode = 1;
    console.log(
      `${name}: ${megabytes} MB in ${large.seconds.toFixed(1)} s of CPU time, ` +
        `${ratio.toFixed(1)} times a tenth of it, peak ${large.peak.toFixed(0)} MB${isMet ? '' : ' (missed)'}`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
