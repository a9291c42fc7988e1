// Finds stored sentences in a text, however it is wrapped or indented.
import { groupedBy } from '../../base/grouped-by';
import { weaklyMemoised } from '../../base/memo';
import { type Entry, onOneLine, spellingOf, withoutSpace, type StoredWord } from '../store/entry';
import type { Range } from '../../base/range';

/** Where each word of an entry stands, if it does. */
export type Places = (Range | undefined)[];

const CONTEXT_LENGTH = 48;
/** How much of a document is read to get the context of a sentence. */
export const CONTEXT_REACH = 400;
/** The rolling hash forgets a character after this many more. */
const HASHED = 16;
/** Up to this many sentences, one native search for each beats one hashed pass for all. */
const FEW = 8;

const isSpace = (code: number) =>
  code <= 32 ? code === 32 || (code >= 9 && code <= 13) : code >= 160 && isWideSpace(code);

const isWideSpace = (code: number) =>
  code === 160 ||
  (code >= 0x1680 && (code <= 0x3000 || code === 0xfeff) && /\s/.test(String.fromCharCode(code)));

/** The end of `wanted`, which has no white space, if `text` has it from `at` on; otherwise -1. */
function endOf(wanted: string, text: string, at: number): number {
  for (let i = 0; i < wanted.length; i++) {
    while (isSpace(text.charCodeAt(at))) at++;
    if (text.charCodeAt(at++) !== wanted.charCodeAt(i)) return -1;
  }
  return at;
}

export function placesAt(
  words: readonly StoredWord[],
  text: string,
  from: number,
): Range[] | undefined {
  const places: Range[] = [];
  let at = from;
  for (const word of words) {
    let start = word.markup ? endOf(word.markup, text, at) : at;
    if (start < 0) return undefined;
    const spelling = spellingOf(word);
    while (spelling !== '' && isSpace(text.charCodeAt(start))) start++;
    if (text.startsWith(spelling, start)) at = start + spelling.length;
    else if (!spelling.includes(' ')) return undefined;
    else if ((at = endOf(withoutSpace(spelling), text, start)) < 0) return undefined;
    places.push({ start, end: at });
  }
  return places;
}

/** The sentence as the document spells it, without white space. */
export const keyOf = weaklyMemoised((words: readonly StoredWord[]) =>
  withoutSpace(words.map((word) => (word.markup ?? '') + spellingOf(word)).join('')),
);

const roll = (hash: number, code: number) => ((hash << 2) + Math.imul(code, 0x9e3779b1)) | 0;

/** Every place where each of the sentences stands word for word. Equal sentences share one list. */
export function findCopies(entries: readonly Pick<Entry, 'words'>[], text: string): Range[][][] {
  const shapes = entries.map(({ words }) => shapeOf(words));
  const distinct = new Map(shapes.map((shape, at) => [shape, entries[at]!]));
  const found = findEach([...distinct.values()], text);
  const byShape = new Map([...distinct.keys()].map((shape, at) => [shape, found[at]!]));
  return shapes.map((shape) => byShape.get(shape)!);
}

const shapeOf = weaklyMemoised((words: readonly StoredWord[]) =>
  words.map((word) => `${word.markup ?? ''}\t${spellingOf(word)}`).join('\n'),
);

/** For many sentences that begin alike: gives those whose whole key stands at an offset. */
function finderAmong(indexes: readonly number[], keyAt: (index: number) => string) {
  const byKey = groupedBy(indexes, keyAt);
  const lengths = [...new Set([...byKey.keys()].map(({ length }) => length))];
  const longest = Math.max(...lengths);
  return (text: string, start: number): number[] => {
    let end = start;
    for (let count = 0; count < longest && end < text.length; end++)
      if (!isSpace(text.charCodeAt(end))) count++;
    const letters = withoutSpace(text.slice(start, end));
    return lengths.flatMap(
      (length) => (length <= letters.length && byKey.get(letters.slice(0, length))) || [],
    );
  };
}

function findEach(entries: readonly Pick<Entry, 'words'>[], text: string): Range[][][] {
  const found = entries.map((): Range[][] => []);
  const tryAt = (index: number, at: number) => {
    if (at < (found[index]!.at(-1)?.at(-1)!.end ?? 0)) return;
    const places = placesAt(entries[index]!.words, text, at);
    if (places) found[index]!.push(places);
  };
  const hashed = new Map<number, number[]>();
  const sieve = new Uint8Array(entries.length > FEW ? 1 << 16 : 0);
  entries.forEach(({ words }, index) => {
    if (words.length === 0) return;
    const key = entries.length > FEW ? keyOf(words) : '';
    if (key.length < HASHED) {
      const first = spellingOf(words[0]!).split(' ')[0]!;
      for (let at = text.indexOf(first); at >= 0; at = text.indexOf(first, at + 1))
        tryAt(index, at);
      return;
    }
    let hash = 0;
    for (let i = 0; i < HASHED; i++) hash = roll(hash, key.charCodeAt(i));
    sieve[hash >>> 16] = 1;
    if (!hashed.get(hash)?.push(index)) hashed.set(hash, [index]);
  });
  const narrowed = weaklyMemoised((alike: number[]) =>
    finderAmong(alike, (index) => keyOf(entries[index]!.words)),
  );
  const recent = new Int32Array(HASHED);
  for (let at = 0, count = 0, hash = 0; hashed.size > 0 && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isSpace(code)) continue;
    recent[count++ % HASHED] = at;
    hash = roll(hash, code);
    if (!sieve[hash >>> 16] || count < HASHED) continue;
    const [start, alike = []] = [recent[count % HASHED]!, hashed.get(hash)];
    for (const index of alike.length > FEW ? narrowed(alike)(text, start) : alike)
      tryAt(index, start);
  }
  return found;
}

/** Whole words where the script has spaces, and never half a character. */
export function contextOf(text: string, { start, end }: Range) {
  const before = onOneLine(text.slice(Math.max(0, start - CONTEXT_REACH / 2), start));
  const after = onOneLine(text.slice(end, end + CONTEXT_REACH / 2));
  const short = (side: string, part: string, broken: RegExp) =>
    side === part ? side : part.replace(broken, '');
  return {
    before: short(before, before.slice(-CONTEXT_LENGTH), /^\S{0,15} |^[\udc00-\udfff]/),
    after: short(after, after.slice(0, CONTEXT_LENGTH), / \S{0,15}$|[\ud800-\udbff]$/),
  };
}

/** On how many of its two sides the stretch has the entry's context. */
export function sidesMatching({ before, after }: Entry, text: string, at: Range): number {
  const left = withoutSpace(text.slice(Math.max(0, at.start - CONTEXT_REACH / 2), at.start));
  const right = withoutSpace(text.slice(at.end, at.end + CONTEXT_REACH / 2));
  return (
    Number(before ? left.endsWith(withoutSpace(before)) : left === '') +
    Number(after ? right.startsWith(withoutSpace(after)) : right === '')
  );
}
