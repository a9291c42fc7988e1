import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { KernelTimes } from './profile';

export const ROOT = join(__dirname, '../..');
// With --import, Node would load the command as a module, which takes half a second longer.
const REPORT_USAGE = join(__dirname, 'report-usage.cjs');

/** A folder outside git for what the benchmark installs and writes. */
export function benchFolder(name: string): string {
  const folder = join(ROOT, '.cache/bench', name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

export function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Runs the built command line. `seconds` is by the clock, from the start of the process. */
export function runCli(args: string[], nodeArgs: string[] = []) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    [...nodeArgs, '--require', REPORT_USAGE, join(ROOT, 'dist/cli.js'), ...args],
    {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const usage = JSON.parse(stderr.trim().split('\n').at(-1)!) as NodeJS.ResourceUsage & {
    kernels: KernelTimes;
  };
  return {
    seconds,
    kernels: usage.kernels,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
  };
}

/** The built library, as users load it. */
export function builtLibrary(): typeof import('../../src/index') {
  return createRequire(__filename)(join(ROOT, 'dist/index.js')) as ReturnType<typeof builtLibrary>;
}
