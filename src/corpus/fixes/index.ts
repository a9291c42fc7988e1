import { isSlashed } from '../parts';
import { idMends } from './ids';
import type { QuickFix, MendedFile, Position } from './fix';
import { pairMends } from './pairs';
import { rowMends } from './rows';
import { spanTagMends } from './span-tags';

/**
 * The ways to mend the problem that a reader has reported at a position. With just one, the mend is
 * clear. It goes by the text alone, so a problem that is gone by now has none.
 */
export function mendsOf(file: MendedFile, at: Position): QuickFix[] {
  const { detected } = file.reader;
  const text = file.lineAt(at.line);
  if (!text?.trim()) return [];
  if (isSlashed(detected)) {
    const isAtTag = text[at.column - 2] === detected.separator;
    return isAtTag ? spanTagMends(file, at) : pairMends(file, at);
  }
  const isAtId = detected.format === 'conllu' && at.column === 1;
  return rowMends(file, at) ?? (isAtId ? idMends(file, at) : spanTagMends(file, at));
}
