import type { Random } from '../../base/random';
import type { WrittenToken } from '../../models/cutter/train';

/** A token that has no offsets yet. */
export interface Piece {
  text: string;
  words: WrittenToken['words'];
  /** Whether the next token follows without a space. */
  touches: boolean;
}

const UNSPACED =
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u3001-\u303f\u30fc\uff01-\uff65]/u;
const CLOSES = /^(?:[\p{Terminal_Punctuation}\p{Pe}%…”»]+|''|['’]\p{L}{1,2}|n['’]t)$/iu;
const OPENS = /^(?:[\p{Ps}¿¡“«#]|``)$/u;
/** Tokens that may or may not touch their neighbour: "l'" and "boys'", "well-known" and "yes - no". */
const MAY_LEAD = /^(?:\p{L}+['’]|\p{Sc})$/u;
const MAY_JOIN = /^(?:[-–—/]|--)$/;
const WORD = /^[\p{L}\p{N}]/u;
const CHARACTER = /^.\p{M}*$/u;

/**
 * Writes bare tokens as running text. What the corpus has as one token stays whole in it, and what
 * it has apart, such as "do n't", is put together, so a cutter learns both from it.
 */
export function guessSpacing(pieces: readonly Piece[], random: Random): Piece[] {
  const texts = pieces.map(({ text }) => text);
  const isUnspaced = 2 * texts.filter((text) => UNSPACED.test(text)).length > texts.length;
  const touches = texts.map(() => false);
  let isQuoted = false;
  texts.forEach((text, at) => {
    const [before = '', after = ''] = [texts[at - 1], texts[at + 1]];
    if (text === '"') isQuoted = !isQuoted;
    const joins = MAY_JOIN.test(text) && WORD.test(before) && WORD.test(after);
    const isTight = (joins || MAY_LEAD.test(text)) && random.uint32() % 4 > 0;
    if (OPENS.test(text) || (text === '"' && isQuoted) || isTight) touches[at] = true;
    const isSpelledOut = CHARACTER.test(before) && CHARACTER.test(text);
    const runsOn = isUnspaced && (isSpelledOut || !/\w \w/.test(`${before} ${text}`));
    const closes = CLOSES.test(text) || (text === '"' && !isQuoted) || (joins && isTight);
    if (at > 0 && (closes || runsOn)) touches[at - 1] = true;
  });
  return pieces.map((piece, at) => ({ ...piece, touches: touches[at]! }));
}
