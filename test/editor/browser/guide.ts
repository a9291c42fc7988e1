import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/shell.mjs';

/** The text that a guide in docs/ has its reader save. */
export function guideNotes(page = 'annotating'): string {
  const guide = readFileSync(join(root, `docs/${page}.md`), 'utf8');
  return /```text\n([^`]+?) +```/.exec(guide)[1].replace(/^ +/gm, '');
}
