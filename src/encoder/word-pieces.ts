/** Cuts words into the pieces of an encoder's vocabulary. */
export interface Cutter {
  /** The pieces that begin and end a run, and the one for what the vocabulary cannot spell. */
  start: number;
  end: number;
  unknown: number;
  piecesOf(word: string): readonly number[];
}

const LONGEST_PART = 100;
const UNREAD = /(?![\t\n\r])[\p{Cc}\p{Cf}\p{Co}\p{Cs}\uFFFD]/gu;
const IDEOGRAPHS =
  '\\u3400-\\u4DBF\\u4E00-\\u9FFF\\uF900-\\uFAFF\\u{20000}-\\u{2A6DF}\\u{2A700}-\\u{2B81F}\\u{2B920}-\\u{2CEAF}\\u{2F800}-\\u{2FA1F}';
const ALONE = `\\p{P}!-/:-@\\[-\`{-~${IDEOGRAPHS}`;
const PARTS = new RegExp(`[${ALONE}]|[^${ALONE}\\s]+`, 'gu');

/** BERT's uncased WordPiece: no accents or capitals, marks apart, then the longest piece first. */
export function wordPieceCutter(vocabulary: readonly string[]): Cutter {
  const ids = new Map<string, number>();
  vocabulary.forEach((piece, id) => ids.set(piece, id));
  const unknown = ids.get('[UNK]')!;

  const piecesOfPart = (part: string): number[] => {
    if (part.length > LONGEST_PART && Array.from(part).length > LONGEST_PART) return [unknown];
    const pieces: number[] = [];
    for (let start = 0, end = part.length; start < part.length;) {
      const id = ids.get((start > 0 ? '##' : '') + part.slice(start, end));
      if (id !== undefined) {
        pieces.push(id);
        [start, end] = [end, part.length];
      } else if (--end === start) return [unknown];
    }
    return pieces;
  };

  return {
    start: ids.get('[CLS]')!,
    end: ids.get('[SEP]')!,
    unknown,
    piecesOf(word) {
      const plain = word
        .replace(UNREAD, '')
        .normalize('NFD')
        .replace(/\p{Mn}/gu, '')
        // The reference lowers each letter by itself, so a last sigma is like any other.
        .replaceAll('Σ', 'σ')
        .toLowerCase();
      return (plain.match(PARTS) ?? []).flatMap(piecesOfPart);
    },
  };
}

export const CASE_CLASSES = 5;

/** No letters with case; lower; Capitalised; UPPER; miXed. */
export function caseClassOf(word: string): number {
  const letters = word.replace(/[^\p{Uppercase}\p{Lowercase}]/gu, '');
  if (letters === '') return 0;
  if (!/\p{Uppercase}/u.test(letters)) return 1;
  if (/^\p{Uppercase}\p{Lowercase}*$/u.test(letters)) return 2;
  return /\p{Lowercase}/u.test(letters) ? 4 : 3;
}
