import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/shell.mjs';

/** The text that a guide in docs/ has its reader save. */
export function guideNotes(page = 'annotating', number = 0): string {
  const guide = readFileSync(join(root, `docs/${page}.md`), 'utf8');
  return [...guide.matchAll(/```text\n([^`]+?) +```/g)][number][1].replace(/^ +/gm, '');
}
