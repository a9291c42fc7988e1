// Mends a word/TAG pair that lacks one of its halves.
import { quote } from '../collector';
import { UNTAGGED } from '../sentence';
import type { QuickFix, MendedFile, Position } from './fix';
import { factsOf } from './sample-facts';

/** What people type for the separator. */
const MISTYPED = /^(.+)[/\\_|]([^/\\_|]+)$/;

export function pairMends(file: MendedFile, { line, column }: Position): QuickFix[] {
  const separator = file.reader.detected.separator!;
  const { tags, columns } = factsOf(file.reader);
  const pieces = [...(file.lineAt(line) ?? '').matchAll(/\S+/g)].map(({ 0: text, index }) => ({
    text,
    column: index + 1,
    /** The word of a piece that has no tag. */
    word: text.slice(0, -1).includes(separator) ? undefined : text.replace(separator, ''),
  }));
  const at = pieces.findIndex((piece) => piece.column === column);
  const piece = pieces[at];
  // Where a word has several parts, there is no telling which is missing.
  if (!piece || columns.length > 0) return [];

  for (const first of [at - 1, at]) {
    const [left, right] = [pieces[first], pieces[first + 1]];
    if (!left?.word || !right) continue;
    const tag = right.text.startsWith(separator) ? right.text.slice(1) : right.text;
    // A stop or a comma is its own tag, and more likely a word that has lost it.
    const isTag = tag !== right.text ? tag !== '' : tags.has(tag) && /\p{L}/u.test(tag);
    if (!isTag || tag.includes(separator)) continue;
    const text = left.word + separator + tag;
    const length = right.column + right.text.length - left.column;
    return [
      { title: `Join as ${quote(text)}`, edits: [{ line, column: left.column, length, text }] },
    ];
  }
  if (piece.word === undefined) return [];

  const { length } = piece.text;
  const [, word, tag] = MISTYPED.exec(piece.word) ?? [];
  if (tag && tags.has(tag)) {
    const text = word! + separator + tag;
    return [{ title: `Change to ${quote(text)}`, edits: [{ line, column, length, text }] }];
  }
  const text = (piece.word || separator) + separator + UNTAGGED;
  const gap = { line, column: column + text.length - UNTAGGED.length };
  return [{ title: 'Leave the word untagged', edits: [{ line, column, length, text }], gap }];
}
