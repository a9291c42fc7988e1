// The entry of the bundle that a Node host loads lazily.
import { authorIn } from '../files/git';
import { removeLeftovers, writeAtomically } from '../files/atomic';
import { fileHolds, replaceFile } from '../files/replace';
import { useDisk } from './disk';
import { nodeThreads } from '../workers/node-thread';
import { startFeatures } from './features';
import { threadRunner } from '../jobs/thread-runner';
import type { Features, Shell } from './shell';

export function start(shell: Shell): Features {
  useDisk({ fileHolds, replaceFile, writeAtomically, removeLeftovers, authorIn });
  const pathOf = (name: string) => shell.context.asAbsolutePath(`dist/${name}.js`);
  return startFeatures(shell, threadRunner(pathOf('worker')), nodeThreads(pathOf('engine')));
}
