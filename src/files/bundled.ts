import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of a file of media/models. */
export function bundledPathOf(file: string): string {
  // This code runs from dist/ when bundled, and from src/files/ when not.
  const root = existsSync(join(__dirname, '../media'))
    ? dirname(__dirname)
    : join(__dirname, '../..');
  return join(root, 'media/models', file);
}
