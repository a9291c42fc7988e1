import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/shell.mjs';

/** The text that one of the guides to annotating has its reader save. */
export function guideNotes(number = 0): string {
  const guide = readFileSync(join(root, 'docs/annotating.md'), 'utf8');
  return [...guide.matchAll(/```text\n([^`]+?) +```/g)][number][1].replace(/^ +/gm, '');
}
