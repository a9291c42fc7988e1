// Atoms are what tokens are made of: runs of letters, runs of digits, and single other characters.
import {
  BLANK,
  classAt,
  DIGIT,
  EMOJI,
  graphemeBoundary,
  LETTER,
  MARK,
  skip,
  splitsPair,
} from '../../text/characters';
import { MAX_TOKEN_LENGTH } from '../../text/limits';
import type { Segmentation } from '../../text/segmentation';

/** Item i is text.slice(starts[i], ends[i]). */
export interface Stretches {
  starts: number[];
  ends: number[];
}

export interface Atoms extends Stretches {
  /** Whether the rules start a token there. */
  byRule: boolean[];
}

const ADDRESS = /:\/\/|^www\.|\w@\w/;

/** Few corpora show addresses or emoji, and the rules know them in any language. */
function staysWhole(text: string, start: number, end: number): boolean {
  return (
    classAt(text, start) === EMOJI || (end - start > 5 && ADDRESS.test(text.slice(start, end)))
  );
}

function atomEnd(text: string, start: number, byCharacter: boolean): number {
  const kind = classAt(text, start);
  const run = byCharacter ? 0 : kind & LETTER ? LETTER : kind & DIGIT;
  const cap = start + MAX_TOKEN_LENGTH;
  const first = splitsPair(text, start + 1) ? start + 2 : start + 1;
  const end = skip(text, first, run | MARK, Math.min(cap + 1, text.length));
  return end > cap ? graphemeBoundary(text, start, cap) : end;
}

/**
 * Cuts text into runs of letters, runs of digits, and single other characters. With `byCharacter`,
 * nothing forms runs.
 */
export function atomsOf(text: string, rules: Segmentation, byCharacter: boolean): Atoms {
  const atoms: Atoms = { starts: [], ends: [], byRule: [] };
  let token = 0;
  for (let start = skip(text, 0, BLANK); start < text.length;) {
    while (token < rules.starts.length && rules.starts[token]! < start) token++;
    const byRule = rules.starts[token] === start;
    const isWhole = byRule && staysWhole(text, start, rules.ends[token]!);
    const end = isWhole ? rules.ends[token]! : atomEnd(text, start, byCharacter);
    atoms.starts.push(start);
    atoms.ends.push(end);
    atoms.byRule.push(byRule);
    start = skip(text, end, BLANK);
  }
  return atoms;
}

export const textsOf = (text: string, { starts, ends }: Stretches): string[] =>
  starts.map((start, at) => text.slice(start, ends[at]));
