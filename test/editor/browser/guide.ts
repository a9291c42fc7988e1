import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/shell.mjs';

/** The text that the guide in docs/annotating.md has its reader save. */
export function guideNotes(): string {
  const guide = readFileSync(join(root, 'docs/annotating.md'), 'utf8');
  return /```text\n([^`]+?) +```/.exec(guide)[1].replace(/^ +/gm, '');
}
