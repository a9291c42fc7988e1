import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import type { Part } from '../../src/models/parameters';
import { WORK } from './raw-text';

/** Keeps what a long training has learned so far. */
export function checkpoint(name: string, loss: number, part: Part): void {
  console.log(`${name}: loss ${loss.toFixed(0)} after ${process.uptime().toFixed(0)} s`);
  mkdirSync(WORK, { recursive: true });
  writeFileSync(join(WORK, `${name}.part`), serialize(part));
}
