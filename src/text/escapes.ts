import { Parser } from 'htmlparser2';
import { lastAtOrBefore } from '../base/numbers';
import { MAX_TOKEN_LENGTH } from './limits';
import type { Cutter, Segmentation } from './segmentation';

/**
 * Matches an HTML escape. It needs its semicolon, so that "R&D" and `?a=1&copy=2` stay as they are.
 */
const REFERENCE = /&(?:[a-zA-Z][a-zA-Z\d]{1,30}|#\d{1,7}|#[xX][\da-fA-F]{1,6});/g;

/** The character that a reference such as `&eacute;` stands for; an unknown one stays as it is. */
export function decodeEntity(reference: string): string {
  let decoded = '';
  new Parser({ ontext: (text) => (decoded += text) }).end(reference);
  return decoded;
}

/**
 * Cuts plain text in which HTML's escapes were left, as in posts and scraped pages. A token's text
 * has the characters that they stand for, and its offsets cover them as they are written.
 */
export function cutDecoded(text: string, cutter: Cutter): Segmentation {
  if (!text.includes('&')) return cutter(text);
  /** From each of these offsets of the decoded text on, the written text is `shift` ahead. */
  const shifts = [{ from: 0, shift: 0 }];
  const decoded = text.replace(REFERENCE, (reference, at: number) => {
    const character = decodeEntity(reference);
    // The parser also takes `&notes;` for `&not` and "es;".
    if (character.length > 2 || (character.length === 2 && character.endsWith(';')))
      return reference;
    const { shift } = shifts.at(-1)!;
    const from = at - shift + character.length;
    shifts.push({ from, shift: shift + reference.length - character.length });
    return character;
  });
  if (shifts.length === 1) return cutter(text);
  const cuts = cutter(decoded);
  const written = (at: number) =>
    at + shifts[lastAtOrBefore(shifts, ({ from }) => from, at)]!.shift;
  const [starts, ends, forms] = [
    cuts.starts.map(written),
    cuts.ends.map(written),
    new Map(cuts.forms),
  ];
  for (const [token, start] of cuts.starts.entries()) {
    const [end, length] = [cuts.ends[token]!, ends[token]! - starts[token]!];
    if (length > MAX_TOKEN_LENGTH) return cutter(text);
    if (length !== end - start && !forms.has(token))
      forms.set(token, { text: decoded.slice(start, end) });
  }
  return { starts, ends, sentenceEnds: cuts.sentenceEnds, forms };
}
