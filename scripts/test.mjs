// npm test [-- SUITE [FILE] [-t NAME]], where SUITE is unit, host or browser. Without one, all run.
import { parseArgs } from 'node:util';
import { installCodeServer } from './editor/install-code-server.mjs';
import { requireProgram } from './editor/system.mjs';
import { packageExtension } from './editor/vsix.mjs';
import { installDependencies, main, runNode } from './shell.mjs';
import { chooseSuites } from './suites.mjs';

function vitest(files, name, ...flags) {
  runNode([
    'node_modules/vitest/vitest.mjs',
    'run',
    ...flags,
    ...files,
    ...(name ? ['-t', name] : []),
  ]);
}

const suites = {
  unit(files, name) {
    runNode(['scripts/build.mjs']);
    vitest(files, name);
  },
  async host(_files, name) {
    runNode(['scripts/build.mjs', '--no-types']);
    const { runHostTests } = await import('./editor/host-tests.mjs');
    await runHostTests(name);
  },
  browser(files, name) {
    requireProgram('chromium');
    installCodeServer();
    packageExtension();
    vitest(files, name, '--config', 'test/editor/browser/vitest.config.mts');
  },
};

await main(async () => {
  const options = { name: { type: 'string', short: 't' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [only, ...files] = positionals;
  const { chosen, note } = chooseSuites(Object.keys(suites), only);
  installDependencies();
  for (const suite of chosen) await suites[suite](files, values.name);
  if (note) console.log(`\n${note}`);
  // An unanswered request for desktop VS Code may still hold a socket open.
  process.exit(0);
});
