// The entry of the bundle that a Node host loads lazily.
import { replaceFile } from '../files/replace';
import { nodeThreads } from './engine/node-thread';
import { startFeatures } from './features';
import { threadRunner } from './jobs/thread-runner';
import type { Features, Shell } from './shell';

export function start(shell: Shell): Features {
  const pathOf = (name: string) => shell.context.asAbsolutePath(`dist/${name}.js`);
  return startFeatures(
    shell,
    threadRunner(pathOf('worker')),
    nodeThreads(pathOf('engine')),
    replaceFile,
  );
}
