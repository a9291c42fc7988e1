import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { benchFolder } from './measure';

const VERSIONS = {
  'wink-nlp': '2.4.0',
  'wink-eng-lite-web-model': '1.8.1',
  compromise: '14.21.0',
  crfsuite: '1.0.1',
};

/** Installs the peers on first use. They are no dependencies of the project. */
export function peer<Exports>(name: keyof typeof VERSIONS): Exports {
  const folder = benchFolder('peers');
  const done = join(folder, 'installed');
  if (!existsSync(done)) {
    console.error('Installing the peers, and compiling CRFsuite');
    // As it ships, the binding compiles CRFsuite's C without the SSE that native builds have.
    const CFLAGS = process.arch === 'x64' ? '-DUSE_SSE -DHAVE_EMMINTRIN_H' : '';
    const env = { ...process.env, CFLAGS, npm_config_build_from_source: 'true' };
    const run = (command: string) =>
      execSync(command, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
    const manifest = { private: true, dependencies: VERSIONS, allowScripts: { crfsuite: true } };
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    run('npm install --ignore-scripts');
    // The binding offers L-BFGS alone, though the library beneath it has the perceptron too.
    const binding = join(folder, 'node_modules/crfsuite/src/trainer_class.cc');
    writeFileSync(
      binding,
      readFileSync(binding, 'utf8').replaceAll('"lbfgs"', 'getenv("CRFSUITE_ALGORITHM")'),
    );
    run('npm rebuild crfsuite');
    writeFileSync(done, '');
  }
  return createRequire(done)(name) as Exports;
}
