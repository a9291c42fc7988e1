import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const bundledPathOf = (file: string): string => packagePathOf(`media/models/${file}`);

/** The path of a file of this package. */
export function packagePathOf(file: string): string {
  // This code runs from dist/ when bundled, and from src/files/ when not.
  const root = existsSync(join(__dirname, '../media'))
    ? dirname(__dirname)
    : join(__dirname, '../..');
  return join(root, file);
}
