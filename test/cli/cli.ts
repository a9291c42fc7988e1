import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';

const root = join(__dirname, '../..');

/** Bundles the command line for this test file, so that a stale build cannot pass for it. */
export function useCli() {
  const home = mkdtempSync(join(tmpdir(), 'marginalia-cli-'));
  const path = join(home, 'dist/cli.js');
  beforeAll(() => {
    mkdirSync(join(home, 'dist'));
    symlinkSync(join(root, 'media'), join(home, 'media'), 'junction');
    buildSync({
      entryPoints: [join(root, 'src/cli/main.ts')],
      outfile: path,
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
    });
  });
  afterAll(() => rmSync(home, { recursive: true, force: true }));
  return {
    path,
    /** Runs a command line whose arguments are parted by spaces. */
    run: (line: string, options: { input?: string | Buffer; cwd?: string } = {}) =>
      spawnSync(process.execPath, [path, ...line.split(' ')], { encoding: 'utf8', ...options }),
    start: (line: string, cwd?: string) =>
      spawn(process.execPath, [path, ...line.split(' ')], { cwd }),
  };
}
