#!/usr/bin/env node
import { needsRestart, restart } from './address-space';
import { run } from './program';

if (needsRestart()) restart();
else void run(process.argv.slice(2)).then((code) => (process.exitCode = code));
