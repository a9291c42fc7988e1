// Cases that the basic rules cut wrongly. They are mended afterwards, since the basic rules'
// decisions are features of stored cutters and must stay as they are.
import { once } from '../../base/memo';
import type { Range } from '../../base/range';
import { classAt, LOWER as LOWER_CLASS, matchEnd } from '../characters';
import {
  CITED_ABBREVIATIONS,
  COMPOUND_ENDS,
  COMPOUND_STARTS,
  LOWER_SHORT_FORMS,
  MAY_OWN_PERIOD,
  UNITS,
  VOWELLESS_WORDS,
} from './english';
import type { WordSet } from './word-set';

/** How a place is to be cut. All positions are offsets. */
export interface Recut {
  /** Replace the tokens that they cover. `text` is for a word that is not its stretch of the text. */
  tokens?: (Range & { text?: string })[];
  /** A sentence starts with the first token from here. */
  breakAt?: number;
  /** No sentence starts with the first token from each of these. */
  goesOnAt?: number[];
}

/**
 * A pattern begins with the mark that it is about and looks behind only then, so that searching
 * passes quickly over letters. `recut` is given the mark's offset and the pattern's groups.
 */
interface SpecialCase {
  pattern: () => RegExp;
  recut(at: number, groups: string[], text: string): Recut | undefined;
}

const r = String.raw;
const LETTER = r`(?:\p{L}\p{M}*)`;
const LOWER = r`(?:\p{Ll}\p{M}*)`;
const WORD_START = r`(?<![\p{L}\p{M}\d.'’_/@-])`;
const LINE_END = r`(?:\r\n?|\n)`;
/** Within a paragraph. */
const GAP = r`(?:[ \t\xa0]{1,8}|[ \t]{0,8}${LINE_END}[ \t]{0,80})`;
const BEFORE_SENTENCE = r`(?=${GAP}[“"(]?\p{Lu}|[ \t]{0,8}(?:${LINE_END}[ \t]{0,8}){0,1}(?:$|${LINE_END}))`;
const CLOSERS = r`[\p{Pe}\p{Pf}"]{0,4}`;
const DASH_ITEM = r`[ \t]{0,8}[-–][\p{L}\d]`;
const LINES = r`(?:[^\r\n]{1,300}${LINE_END}){1,3}`;

/** Unicode classes take milliseconds to compile, so a pattern waits until a clue calls for it. */
const sticky = (source: string) => once(() => new RegExp(source, 'uy'));
const isIn = (words: WordSet, word: string) => words.has(word, 0, word.length);

/** Tokens of these texts, side by side from `start`. Empty texts make none. */
function tokensFrom(start: number, ...texts: string[]): Range[] {
  let end = start;
  return texts.filter(Boolean).map(({ length }) => ({ start: end, end: (end += length) }));
}

/** "pressure.12 Later": the numbers of notes follow the stop, in the same sentence. */
const footnote: SpecialCase = {
  pattern: sticky(
    r`\.(?=[”’"]?[\d¹²³⁰⁴-⁹])(?<=(?:${WORD_START}(${LETTER}{2,40})|[)\]%”])\.)([”’"]?)` +
      r`(\d{1,3}(?:[,–-]\d{1,3}){0,12}|[¹²³⁰⁴-⁹][¹²³⁰⁴-⁹,˒⁻–]{0,24})${BEFORE_SENTENCE}`,
  ),
  recut(at, [word = '', quote = '', notes = '']) {
    if (!quote && (word.normalize().length === 2 || isIn(MAY_OWN_PERIOD, word))) return undefined;
    const tokens = tokensFrom(at - word.length, word, '.', quote, notes);
    return { tokens, goesOnAt: [at + 1, tokens.at(-1)!.start], breakAt: tokens.at(-1)!.end };
  },
};

/** "22 °C. Food": the letter is no initial. */
const degrees: SpecialCase = {
  pattern: sticky(r`°( ?)([CFKNSEW])\.${BEFORE_SENTENCE}`),
  recut(at, [space = '', unit = '']) {
    const tokens = tokensFrom(at + 1 + space.length, unit, '.');
    return { tokens, breakAt: tokens[1]!.end };
  },
};

const AFTER_SHORT_FORM = sticky(r`(?<=\b[A-Z][a-z]{0,5}\. (?:& )?)`);
/** A volume, a circuit or a bracket. Elsewhere "Ann." and "Ed." are names. */
const IN_CITATION = sticky(r`(?<=\d(?:st|nd|r?d|th)?\s|\()`);

/** Whether the word at `start`, which has a period, is a short form. `next` is how the text goes on. */
function isShortForm(text: string, start: number, word: string, next: string): boolean {
  const follows = (pattern: () => RegExp) => matchEnd(pattern(), text, start) > 0;
  const followsShortForm = follows(AFTER_SHORT_FORM);
  const isCapitalised = /^[A-Z][a-z]*$/.test(word);
  if (next > '¶' && classAt(next, 0) !== LOWER_CLASS) return false;
  if (/^[§¶&]/.test(next)) return isCapitalised && word.length <= 6;
  if (isCapitalised && isIn(CITED_ABBREVIATIONS, word))
    return followsShortForm || next.endsWith('.') || follows(IN_CITATION);
  if (classAt(next, 0) !== LOWER_CLASS) return false;
  if (isCapitalised && followsShortForm && word.length <= 4) return true;
  return (
    isIn(LOWER_SHORT_FORMS, word) ||
    (/^[b-df-hj-np-tv-xz]{2,3}$/.test(word) && !isIn(UNITS, word) && !isIn(VOWELLESS_WORDS, word))
  );
}

const FIRST_LETTER = sticky(`${WORD_START}.`);

/** "pv. tomato", "Sci. & Tech. through", "F. Supp. 2d". */
const shortForm: SpecialCase = {
  pattern: sticky(
    r`\.(?=${GAP}([a-z\xdf-\u05ff&§¶\d]|\(\d|[A-Z][a-z]{0,4}\.))(?<=\b([A-Za-z]{1,6})\.)`,
  ),
  recut(at, [next = '', word = ''], text) {
    const start = at - word.length;
    if (!isShortForm(text, start, word, next)) return undefined;
    if (text[start - 1] !== ' ' && !matchEnd(FIRST_LETTER(), text, start)) return undefined;
    return { tokens: [{ start, end: at + 1 }], goesOnAt: [at + 1] };
  },
};

/** ".@name", by which a post names someone first without replying to them. */
const mention: SpecialCase = {
  pattern: sticky(r`\.(@\p{L}[\p{L}\p{M}\d_]{0,60})(?<=(?:^|\s)\.\1)`),
  recut: (at, [name = '']) => ({ tokens: tokensFrom(at, '.', name), goesOnAt: [at + 1] }),
};

/** "-no fever": one such line may be a wrapped "-5 degrees", but not two close together. */
const dashItem: SpecialCase = {
  pattern: sticky(
    r`[-–](?<=[\r\n][ \t]{0,8}.)(?=[\p{L}\d])` +
      r`(?:(?=${LINES}${DASH_ITEM})|(?<=(?:(?:^|[\r\n])${DASH_ITEM}[^\r\n]{0,300}${LINE_END}(?:${LINES})?|:${LINE_END})[ \t]{0,8}.))`,
  ),
  recut: (at) => ({ breakAt: at }),
};

const bulletItem: SpecialCase = {
  pattern: sticky(r`[•◦▪‣●](?<=[\r\n][ \t]{0,8}.)`),
  recut: (at) => ({ breakAt: at }),
};

/** "commit-" and "tee" on the next line are one word. A compound keeps its hyphen. */
const brokenWord: SpecialCase = {
  pattern: sticky(
    r`[-\u00ad\u2010]([ \t]{0,8}${LINE_END}[ \t]{0,80})(?<=${WORD_START}(${LETTER}{1,40}${LOWER})(.)\1)` +
      r`(${LOWER}{2,40}?)(?=n['’]t\b|[^\p{L}\p{M}\d_-]|$)`,
  ),
  recut(at, [gap = '', left = '', hyphen = '', right = '']) {
    const isCompound = isIn(COMPOUND_STARTS, left) || isIn(COMPOUND_ENDS, right);
    if (isCompound && hyphen !== '\u00ad') return undefined;
    const end = at + 1 + gap.length + right.length;
    return { tokens: [{ start: at - left.length, end, text: left + right }] };
  },
};

/** Armenian puts its marks of question and stress on a vowel, inside the word. */
const armenianMark: SpecialCase = {
  pattern: sticky(r`[՛՜՞](?<=(\p{sc=Armn}{1,40}).)([Ա-Ֆա-և]{0,40})`),
  recut: (at, [left = '', right = '']) => ({
    tokens: [{ start: at - left.length, end: at + 1 + right.length }],
  }),
};

/**
 * The stops that the basic rules lack: Unicode's other sentence terminals, the Tibetan shad, and
 * the colon and semicolon that people type for the Armenian stop and the Greek question mark.
 */
const otherStop: SpecialCase = {
  pattern: sticky(
    r`((?::(?<=[Ա-Ֆա-և][»)]?:)|[;\u037e](?<=(?:\p{sc=Grek}\p{M}*){2}[»)]?.))(?:(?=\s+[^\sa-z])|${CLOSERS}(?=\s+[^\s\p{Ll}]))` +
      r`|(?:[།༎](?: ?[།༎]){0,3}|(?![\0-\x7f…。！？｡．؟۔।॥։።။។‼⁇⁈⁉၊․])\p{STerm}{1,4})${CLOSERS})`,
  ),
  recut: (at, [stop = '']) => ({ breakAt: at + stop.length }),
};

/** What must stand around a period, a hyphen, a colon or a semicolon for some cases to begin there. */
const ASCII_CLUES: [clue: string, cases: SpecialCase[]][] = [
  [r`(?<=\.)(?=[”’"]?[\d¹²³⁰-⁹]|@)`, [footnote, mention]],
  [r`(?=\s+(?:[a-z\d&§¶(\xdf-\u05ff]|[A-Z][a-z]{0,4}\.))(?<=\b[A-Za-z]{1,6}\.)`, [shortForm]],
  [r`(?<=-)(?:(?=[ \t]{0,8}[\r\n])|(?<=[\r\n][ \t]{0,8}-))`, [dashItem, brokenWord]],
  [r`(?<=[^\0-\x7f].?[:;])`, [otherStop]],
];
/** Has an empty group for each clue. */
const ASCII_MARKS = new RegExp(
  `[-.:;](?:${ASCII_CLUES.map(([clue]) => `${clue}()`).join('|')})`,
  'g',
);

const BEYOND_ASCII = /[^\0-\x7f‘’“”—…]/;
const OTHER_MARKS = /[\x80-\ud7ff\ue000-\uffff](?<![\p{L}\p{M}‘’“”—…，。])/gu;
const OTHER_CASES = [degrees, dashItem, bulletItem, brokenWord, armenianMark, otherStop];

/** The places that special cases cut differently, in the order of the text. */
export function findRecuts(text: string): Recut[] {
  const found: [at: number, recut: Recut][] = [];
  const search = (marks: RegExp) => {
    marks.lastIndex = 0;
    for (let mark; (mark = marks.exec(text));) {
      const cases = marks === ASCII_MARKS ? ASCII_CLUES[mark.indexOf('') - 1]![1] : OTHER_CASES;
      for (const special of cases) {
        const pattern = special.pattern();
        pattern.lastIndex = mark.index;
        const match = pattern.exec(text);
        const recut = match && special.recut(mark.index, match.slice(1), text);
        if (!recut) continue;
        found.push([mark.index, recut]);
        marks.lastIndex = Math.max(marks.lastIndex, pattern.lastIndex);
        break;
      }
    }
  };
  search(ASCII_MARKS);
  if (BEYOND_ASCII.test(text)) search(OTHER_MARKS);
  return found.sort(([a], [b]) => a - b).map(([, recut]) => recut);
}
