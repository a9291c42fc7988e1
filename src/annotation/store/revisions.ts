// Git merges a store by keeping the lines of both sides, old ones too. Revisions say which are current.
//
// A revision's name is a hash of what it says, a hash of the words that it says it of, and a random
// tail. The hashes show whether a branch has really changed an annotation, or only undone a change.
import { memoised } from '../../base/memo';
import type { Piece, Row, Stored } from './entry';
import { hashOf } from './ids';

const [MEANING_LENGTH, CONTENT_LENGTH] = [4, 6];
const REMOVED = '0'.repeat(CONTENT_LENGTH);

const hashOfJson = memoised(1000, (json: string) => hashOf(json, MEANING_LENGTH));
const hashOfMeaning = ({ kind, label, layer, value, ends, deleted }: Stored) =>
  deleted
    ? REMOVED.slice(0, MEANING_LENGTH)
    : hashOfJson(JSON.stringify([kind, label, layer, value, ends]));

const contentOf = (rev: string | undefined) => rev?.slice(0, CONTENT_LENGTH) ?? REMOVED;

/** A hash of what a row says, whichever words it says it of. */
export const meaningOf = ({ rev }: Row): string => rev.slice(0, MEANING_LENGTH);

/** Whether two rows say the same of the same words. */
const saySame = (a: Row, b: Row): boolean =>
  contentOf(a.rev) === contentOf(b.rev) && a.label === b.label && a.value === b.value;

export const historyOf = (heads: readonly Row[]): string[] => [
  ...new Set([...heads.flatMap(({ was = [] }) => was), ...heads.map(({ rev }) => rev)]),
];

/** The words that identify an annotation's place: its first and last, or all of a review's. */
const edgesOf = ({ kind }: Stored, quote: string) =>
  kind === 'review' ? quote : quote.replace(/ .* /s, ' ');

/** The row that replaces the revisions `was`. A first revision needs no `salt`, as its id is new. */
export function revised(stored: Stored, quote: string, was: readonly string[], salt = ''): Row {
  const tail = was.length > 0 ? hashOf(salt + was.join(), 4) : '';
  const { id, kind, by, deleted } = stored;
  if (deleted) return { id, kind, label: '', by, deleted, rev: REMOVED + tail, was };
  const rev =
    hashOfMeaning(stored) + hashOf(edgesOf(stored, quote), CONTENT_LENGTH - MEANING_LENGTH) + tail;
  return { ...stored, rev, was: was.length > 0 ? was : undefined };
}

/** A line whose label or value was edited by hand is a later revision than it says. */
export function asRevision(row: Row): Row {
  if (row.rev.startsWith(hashOfMeaning(row))) return row;
  const was = [...(row.was ?? []), ...(row.rev ? [row.rev] : [])];
  return revised(row, '', was, JSON.stringify([row.label, row.value]));
}

const united = (a: readonly string[] = [], b: readonly string[] = []) =>
  a.length + b.length > 0 ? [...new Set([...a, ...b])] : undefined;

/** `kept` also takes the place of `other`. */
const absorbing = (kept: Row, other: Row): Row => ({
  ...kept,
  was: united(kept.was, historyOf([other]))?.filter((rev) => rev !== kept.rev),
  with: united(kept.with, other.with),
});

/** The words that both reviews still cover. In different wordings they cannot be compared. */
function common(ours: readonly Piece[], theirs: readonly Piece[]): Piece[] {
  return ours.flatMap((piece) => {
    const alike = theirs.filter(({ sentence }) => sentence === piece.sentence);
    return alike.length === 0
      ? piece
      : alike.flatMap((other) => {
          const [start, end] = [Math.max(piece.start, other.start), Math.min(piece.end, other.end)];
          return start < end ? { ...piece, start, end } : [];
        });
  });
}

const CAN_CLASH = ['tag', 'span', 'link', 'attribute', 'note', 'label'];

/** The three-way merge of two revisions, of which neither replaces the other. Undefined if they clash. */
function reconciled(one: Row, other: Row): Row | undefined {
  // Both sides of a merge must come to the same line.
  const [a, b] = one.rev < other.rev ? [one, other] : [other, one];
  const base = contentOf(a.was?.findLast((rev) => b.was?.includes(rev)));
  if (saySame(a, b) || contentOf(b.rev) === base) return absorbing(a, b);
  if (contentOf(a.rev) === base) return absorbing(b, a);
  if (CAN_CLASH.includes(a.kind)) return undefined;
  if (a.kind !== 'review') return absorbing(b, a);
  // A deletion sorts first.
  return a.deleted ? absorbing(a, b) : { ...absorbing(a, b), at: common(a.at!, b.at!) };
}

/** The current revisions of one id, with `row` among them. `isMoved` says whose place is the later. */
export function joined(
  heads: readonly Row[],
  row: Row,
  isMoved: (from: Row, to: Row) => boolean,
): readonly Row[] {
  if (heads.some(({ was }) => was?.includes(row.rev))) return heads;
  const others: Row[] = [];
  let merged = row;
  for (const head of heads) {
    if (row.was?.includes(head.rev)) continue;
    const both =
      head.rev !== merged.rev
        ? reconciled(head, merged)
        : isMoved(head, merged)
          ? absorbing(merged, head)
          : absorbing(head, merged);
    if (both) merged = both;
    else others.push(head);
  }
  return [...others, merged].sort((a, b) => (a.rev < b.rev ? -1 : 1));
}
