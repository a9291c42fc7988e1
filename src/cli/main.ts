#!/usr/bin/env node
import { isMainThread } from 'node:worker_threads';
import { needsRestart, restart } from './address-space';
import { run } from './program';

if (!isMainThread) void import('./commands/tagging/worker').then(({ work }) => work());
else if (needsRestart()) restart();
else void run(process.argv.slice(2)).then((code) => (process.exitCode = code));
