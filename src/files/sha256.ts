import { createHash } from 'node:crypto';
import { Slices } from '../base/slices';

const PIECE_BYTES = 1 << 20;

/** Hashes the bytes where they are, and lets other work run meanwhile. */
export async function sha256(bytes: Uint8Array): Promise<Uint8Array> {
  const [hash, slices] = [createHash('sha256'), new Slices()];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    await slices.breathe();
    hash.update(bytes.subarray(at, at + PIECE_BYTES));
  }
  return hash.digest();
}
