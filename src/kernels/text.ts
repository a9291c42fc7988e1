import type { Arena } from './arena';

const encoder = new TextEncoder();

/** The room that `storeText` needs. It touches little more than half, unless the text is far from ASCII. */
export const textBytesFor = (length: number): number => 4 * length + 2;

/** Copies a text's UTF-16 code units into an arena, and then a zero. */
export function storeText(arena: Arena, address: number, text: string): void {
  const { i16, kernels } = arena;
  const { length } = text;
  // By way of UTF-8, since a loop here would mostly run before it was compiled.
  if (text.isWellFormed()) {
    encoder.encodeInto(text, new Uint8Array(i16.buffer, address + length, 3 * length));
    kernels.decodeText(address, address + length, length);
  } else for (let at = 0; at < length; at++) i16[(address >> 1) + at] = text.charCodeAt(at);
  i16[(address >> 1) + length] = 0;
}
