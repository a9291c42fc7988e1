import { sum } from './numbers';

export const sameBytes = (a: Uint8Array | undefined, b: Uint8Array): boolean =>
  a === b || (a?.length === b.length && a.every((byte, at) => byte === b[at]));

/** Joins chunks. With `spare`, it reuses that memory, or allocates enough to be reused next time. */
export function concatenated(chunks: readonly Uint8Array[], spare?: ArrayBufferLike): Uint8Array {
  const size = sum(chunks.map(({ length }) => length));
  const memory =
    spare && spare.byteLength >= size ? spare : new ArrayBuffer(spare ? size + (size >> 3) : size);
  const bytes = new Uint8Array(memory, 0, size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
