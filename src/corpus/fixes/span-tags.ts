// Mends a span tag that continues nothing, or that is misspelt.
import { isPrefixed, prefixed } from '../../document/iob';
import { tagEdit } from '../edit';
import { type QuickFix, type MendedFile, type Position, tokenAt } from './fix';
import { factsOf } from './sample-facts';

/** Two tags that differ only in case and punctuation have the same key. */
const keyOf = (tag: string) => tag.replace(/[^\p{L}\p{N}]/gu, '').toUpperCase();

/** The file's tags that a misspelt one may mean. A type without a prefix may mean any of its tags. */
function respellings(file: MendedFile, { line, column }: Position): QuickFix[] {
  const written = /^\S*/.exec(file.lineAt(line)?.slice(column - 1) ?? '')![0];
  const tags = [...factsOf(file.reader).tags].sort();
  if (tags.includes(written)) return [];
  return tags
    .filter((tag) => [tag, tag.slice(2)].some((each) => each && keyOf(each) === keyOf(written)))
    .map((text) => ({
      title: `Change to ${text}`,
      edits: [{ line, column, length: written.length, text }],
    }));
}

export function spanTagMends(file: MendedFile, position: Position): QuickFix[] {
  const { detected } = file.reader;
  if (detected.scheme === 'none') return [];
  const found = tokenAt(file, position);
  if (!found) return respellings(file, position);
  const { sentence, index, first } = found;
  const [before, token] = [sentence.tokens[index - 1]?.tag, sentence.tokens[index]!];
  if (detected.scheme !== 'iob2' || !token.tag?.startsWith('B')) return [];
  // The reader has taken the tag for the start of a span. After another type, it may be that one's.
  const continued = before && isPrefixed(before) ? [prefixed('I', before.slice(2))] : [];
  const lineAt = (line: number) => file.lineAt(first + line - 1)!;
  const mends = [token.tag, ...continued].flatMap((tag) => {
    const edit = tagEdit({ detected, lineAt }, token, tag);
    return edit ? { title: `Change to ${tag}`, edits: [{ ...edit, line: position.line }] } : [];
  });
  const isSound = file
    .lineAt(position.line)!
    .startsWith(mends[0]?.edits[0]!.text ?? '', position.column - 1);
  return isSound ? [] : mends;
}
