import { Arena } from '../../kernels/arena';

const VALUES_AT_ONCE = 4096;
let workplace: { arena: Arena; source: number; target: number } | undefined;

/**
 * Splits integers into byte planes. i32 arrays are stored a byte at a time, lowest bytes first:
 * sorted hashes then zip far better.
 */
export function toPlanes(values: Int32Array): Uint8Array {
  const { length } = values;
  const planes = new Uint8Array(4 * length);
  for (let plane = 0; plane < 4; plane++) {
    for (let i = 0; i < length; i++) planes[plane * length + i] = values[i]! >> (8 * plane);
  }
  return planes;
}

/**
 * Joins byte planes into integers, in a kernel, since a loop in JavaScript would mostly run before
 * it was compiled.
 */
export function fromPlanes(planes: Uint8Array): Int32Array {
  const { arena, source, target } = (workplace ??= newWorkplace());
  const bytes = new Uint8Array(arena.i32.buffer);
  const length = planes.length / 4;
  const values = new Int32Array(length);
  for (let first = 0; first < length; first += VALUES_AT_ONCE) {
    const count = Math.min(VALUES_AT_ONCE, length - first);
    for (let plane = 0, at = first; plane < 4; plane++, at += length)
      bytes.set(planes.subarray(at, at + count), source + plane * VALUES_AT_ONCE);
    arena.kernels.joinPlanes(target, source, VALUES_AT_ONCE, count);
    values.set(arena.i32.subarray(target >> 2, (target >> 2) + count), first);
  }
  return values;
}

function newWorkplace() {
  const arena = new Arena();
  const [source, target] = [arena.allocate(4 * VALUES_AT_ONCE), arena.allocate(4 * VALUES_AT_ONCE)];
  return { arena, source, target };
}
