#!/usr/bin/env node
import { isMainThread, workerData } from 'node:worker_threads';
import { needsRestart, restart } from './address-space';
import type { CutterJob } from './commands/learning/cutter-thread';
import type { Plan } from './commands/tagging/share';
import { run } from './program';

async function work(job: Plan | CutterJob): Promise<void> {
  if ('port' in job) await (await import('./commands/learning/cutter-thread')).learnCutters(job);
  else await (await import('./commands/tagging/worker')).work(job);
}

if (!isMainThread) void work(workerData as Plan | CutterJob);
else if (needsRestart()) restart();
else void run(process.argv.slice(2)).then((code) => (process.exitCode = code));
