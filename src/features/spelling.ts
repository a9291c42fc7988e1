const NON_ASCII = /[^\0-\x7f]/;
const PLAIN_WORD = /^[A-Za-z][a-z]+$/;

/** The spelling that models see: accents composed, quotes straight, invisible marks gone. */
export function normalise(word: string): string {
  if (!NON_ASCII.test(word)) return word;
  const plain = word
    .normalize('NFC')
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, '')
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/[\u00a0\u202f]/g, ' ');
  return plain || word;
}

/** Capitals as X, other letters as x (or o in a script without case), digits as d; runs collapse.
 * Beyond ASCII, one character stands for each of currencies, pictures, other symbols and punctuation. */
export function shapeOf(word: string): string {
  if (PLAIN_WORD.test(word)) return word.charCodeAt(0) >= 97 ? 'x' : 'Xx';
  let shape = '';
  let last = '';
  for (const character of word) {
    const kind = kindOf(character);
    if (kind === last || kind === '') continue;
    shape += last = kind;
    if (shape.length >= 8) break;
  }
  return shape;
}

function kindOf(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 128) {
    if (code >= 97 && code <= 122) return 'x';
    if (code >= 65 && code <= 90) return 'X';
    return code >= 48 && code <= 57 ? 'd' : character;
  }
  // The commonest need not wait for the patterns to compile.
  if ('–—…'.includes(character)) return '·';
  if (/\p{Ll}/u.test(character)) return 'x';
  if (/[\p{Lu}\p{Lt}]/u.test(character)) return 'X';
  if (/\p{L}/u.test(character)) return 'o';
  if (/[\p{M}\p{Cf}]/u.test(character)) return '';
  if (/\p{N}/u.test(character)) return 'd';
  if (/\p{Sc}/u.test(character)) return '$';
  if (/[\p{Emoji_Presentation}\p{So}]/u.test(character)) return '☺';
  if (/\p{S}/u.test(character)) return '±';
  return /\p{P}/u.test(character) ? '·' : character;
}

/** Bikel et al. (1999); the first that fits wins. */
const WORD_CLASSES: readonly (readonly [string, (word: string, isFirst: boolean) => boolean])[] = [
  ['twoDigitNum', (word) => /^\p{Nd}{2}$/u.test(word)],
  ['fourDigitNum', (word) => /^\p{Nd}{4}$/u.test(word)],
  ['containsDigitAndAlpha', (word) => hasDigit(word) && /\p{L}/u.test(word)],
  ['containsDigitAndDash', (word) => hasDigit(word) && word.includes('-')],
  ['containsDigitAndSlash', (word) => hasDigit(word) && word.includes('/')],
  ['containsDigitAndComma', (word) => hasDigit(word) && word.includes(',')],
  ['containsDigitAndPeriod', (word) => hasDigit(word) && word.includes('.')],
  ['othernum', (word) => /^\p{Nd}+$/u.test(word)],
  ['allCaps', (word) => /^\p{Lu}+$/u.test(word)],
  ['capPeriod', (word) => /^\p{Lu}\.$/u.test(word)],
  ['firstWord', (_word, isFirst) => isFirst],
  ['initCap', (word) => /^\p{Lu}/u.test(word)],
  ['lowercase', (word) => /^\p{Ll}/u.test(word)],
];

export function wordClassOf(word: string, isFirst: boolean): string {
  return WORD_CLASSES.find(([, fits]) => fits(word, isFirst))?.[0] ?? 'other';
}

function hasDigit(word: string): boolean {
  return /\p{Nd}/u.test(word);
}
