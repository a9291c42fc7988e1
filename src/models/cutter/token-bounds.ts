// What the CRF of token bounds is told of each atom. Stored cutters depend on the columns' meaning.
import * as v from 'valibot';
import { combineHashes, hashText } from '../../features/hash';
import { classAt, LINE_END, seek, UNSPACED } from '../../text/characters';
import { MAX_TOKEN_LENGTH } from '../../text/limits';
import { PLACEHOLDER } from '../../text/prose/block';
import { type Atoms, type Stretches, textsOf } from './atoms';
import { CERTAIN, type Question } from './bounds';
import { FACT, factOf, folded, type Lexicon, type LexiconBuilder, SEVERAL } from './lexicon';

/** What holds throughout a corpus. */
export const TokenConventionsSchema = v.object({
  /** Tokens often end between two letters, so each letter is an atom. */
  byCharacter: v.boolean(),
  /** The characters that are always tokens: all, or those of scripts without spaces. */
  singles: v.picklist(['none', 'unspaced', 'all']),
  /** A token may hold a space, as in "10 000". */
  hasSpaces: v.boolean(),
});
export type TokenConventions = v.InferOutput<typeof TokenConventionsSchema>;

const LEANING = 1.5;
const LONGEST_MATCH = 8;
/** The values of a joint. */
const [PARTS, JOINS] = [1, 2];

const [GAP, RULE, STARTING, ENDING, ACROSS, KIND] = [1, 2, 3, 4, 5, 6].map((n) => `column${n}`);

export const TOKEN_TEMPLATES = [
  ...[-2, -1, 0, 1, 2].map((at) => `lower[${at}]`),
  ...[-2, -1, 0, 1].map((at) => `lower[${at}]+lower[${at + 1}]`),
  'lower[-1]+lower[1]',
  `${KIND}[-1]+${KIND}[0]+${KIND}[1]`,
  `${KIND}[-2]+${KIND}[-1]+${KIND}[0]`,
  `${KIND}[0]+${KIND}[1]+${KIND}[2]`,
  `${KIND}[-1]+lower[0]+${KIND}[1]`,
  `lower[-1]+${KIND}[0]+${KIND}[1]`,
  `lower[-2]+lower[-1]+${KIND}[0]`,
  `${KIND}[0]+lower[1]+${GAP}[1]`,
  `length[-1]+${KIND}[-1]+${KIND}[0]+${KIND}[1]`,
  `ending1[-1]+${KIND}[0]+${GAP}[1]`,
  `${RULE}[0]+${RULE}[1]+${KIND}[0]`,
  `${RULE}[-1]+${RULE}[0]+${RULE}[1]+${RULE}[2]+${GAP}[0]+${GAP}[1]`,
  `${RULE}[0]+${RULE}[1]+lower[0]`,
  `${RULE}[-1]+${RULE}[0]+${RULE}[1]+lower[-1]`,
  `${RULE}[0]+${RULE}[1]+${RULE}[2]+lower[1]`,
  `${STARTING}[0]+${ENDING}[0]+${ACROSS}[0]+${ACROSS}[1]`,
  `${STARTING}[0]+${ENDING}[-1]+${ACROSS}[0]+${RULE}[0]+${GAP}[0]`,
  `${STARTING}[1]+${ENDING}[0]+${ACROSS}[1]+${RULE}[1]+${GAP}[1]`,
];

const hashesOf = (words: readonly string[]): number[] =>
  words.map((word) => hashText(folded(word)));

/** Notes the tokens that `isStart` makes of the atoms. */
export function addTokens(
  lexicon: LexiconBuilder,
  source: number,
  [text, atoms]: [string, Atoms],
  isStart: readonly boolean[],
): void {
  const words = textsOf(text, atoms);
  const kinds = kindsOf(words, atoms);
  let run = 0;
  hashesOf(words).forEach((hash, at) => {
    if (at > 0)
      lexicon.add(jointAt(kinds, at, atoms.byRule[at]!), SEVERAL, isStart[at] ? PARTS : JOINS);
    run = isStart[at] ? hash : combineHashes(run, hash);
    const kind = (isStart[at + 1] ?? true) ? FACT.token : FACT.tokenStart;
    lexicon.add(combineHashes(kind, run), source);
  });
}

/** For each atom, the length of the longest known token that starts there, ends there, or runs into it. */
function matchesOf(words: readonly string[], lexicon: Lexicon): string[][] {
  const hashes = hashesOf(words);
  const [starting, ending, across] = [0, 1, 2].map(() => new Uint8Array(words.length));
  for (let first = 0; first < words.length; first++) {
    const limit = Math.min(words.length, first + LONGEST_MATCH);
    for (let last = first, run = hashes[first]!; last < limit;) {
      const length = Math.min(4, last - first + 1);
      if (lexicon(combineHashes(FACT.token, run))) {
        starting![first] = length;
        ending![last] = Math.max(ending![last]!, length);
        for (let at = first + 1; at <= last; at++) across![at] = Math.max(across![at]!, length);
      }
      if (!lexicon(combineHashes(FACT.tokenStart, run))) break;
      run = combineHashes(run, hashes[++last] ?? 0);
    }
  }
  return [starting!, ending!, across!].map((lengths) => Array.from(lengths, (n) => '01234'[n]!));
}

const SCRIPTS = [/\p{sc=Hira}/u, /[\p{sc=Kana}ー]/u, /[〇一二三四五六七八九十百千万萬亿億两兩]/];

/** Punctuation stands for itself, and anything else for its class. */
function kindOf(word: string): string {
  const kind = classAt(word, 0);
  if (kind === UNSPACED) return `u${SCRIPTS.findIndex((script) => script.test(word))}`;
  return kind > UNSPACED ? folded(word) : `c${kind}`;
}

/** Each word's kind, with whether a space comes before it. */
const kindsOf = (words: readonly string[], { starts, ends }: Stretches): string[] =>
  words.map((word, at) => (starts[at] === ends[at - 1] ? '-' : ' ') + kindOf(word));

const jointAt = (kinds: readonly string[], at: number, byRule: boolean): number =>
  factOf(FACT.joint, `${kinds[at - 1]?.slice(1)} ${kinds[at]}${byRule ? 'y' : 'n'}`);

/** What a corpus joins where the rules do, it may join where they do not: "l'" before a digit. */
function usualAt(kinds: readonly string[], at: number, byRule: boolean, lexicon: Lexicon): number {
  const usual = lexicon(jointAt(kinds, at, byRule));
  return usual || (byRule && lexicon(jointAt(kinds, at, false)) === JOINS ? JOINS : 0);
}

/** Whether a token starts at an atom whatever the weights say. */
function mustStart(text: string, atoms: Atoms, at: number, habits: TokenConventions): boolean {
  const [before, start] = [atoms.ends[at - 1], atoms.starts[at]!];
  if (before === undefined || habits.singles === 'all') return true;
  if (before < start && (!habits.hasSpaces || seek(text, before, LINE_END, start) < start))
    return true;
  if (text[start] === PLACEHOLDER || text[before - 1] === PLACEHOLDER) return true;
  const isSingle = (atom: number) => classAt(text, atoms.starts[atom]!) === UNSPACED;
  return habits.singles === 'unspaced' && (isSingle(at) || isSingle(at - 1));
}

export function tokenQuestion(
  text: string,
  atoms: Atoms,
  habits: TokenConventions,
  lexicon: Lexicon,
): Question {
  const words = textsOf(text, atoms);
  const kinds = kindsOf(words, atoms);
  const gaps = kinds.map((kind) => kind[0]!);
  const rules = atoms.byRule.map((byRule) => (byRule ? 'y' : 'n'));
  const matches = matchesOf(words, lexicon);
  const leanings = Float32Array.from(atoms.byRule, (byRule, at) => {
    if (mustStart(text, atoms, at, habits)) return CERTAIN;
    // Where words have no spaces, a known one is often met by chance.
    const isInKnown = matches[2]![at] !== '0' && classAt(words[at]!, 0) !== UNSPACED;
    if (isInKnown) return -2 * LEANING;
    const usual = usualAt(kinds, at, byRule, lexicon);
    // A corpus with no "3.5" in it says nothing of that, however often it cuts before a period.
    if (!usual) return byRule ? CERTAIN : -CERTAIN;
    return usual === PARTS ? LEANING : -LEANING;
  });
  return { words, columns: [gaps, rules, ...matches, kinds], leanings };
}

/** The tokens that start at the given atoms, none of them longer than a token may be. */
export function joinAtoms(atoms: Stretches, isStart: readonly boolean[]): Stretches {
  const tokens: Stretches = { starts: [], ends: [] };
  atoms.ends.forEach((end, at) => {
    if (isStart[at] || end - tokens.starts.at(-1)! > MAX_TOKEN_LENGTH)
      tokens.starts.push(atoms.starts[at]!);
    tokens.ends[tokens.starts.length - 1] = end;
  });
  return tokens;
}
