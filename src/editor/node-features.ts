// The entry of the bundle that a Node host loads lazily.
import { sha256 } from '../files/sha256';
import { startFeatures } from './features';
import { threadRunner } from './jobs/thread-runner';
import type { Features, Shell } from './shell';

export function start(shell: Shell): Features {
  return startFeatures(shell, threadRunner(shell.context.asAbsolutePath('dist/worker.js')), sha256);
}
