import { open } from 'node:fs/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Decoder } from '../corpus/encoding';
import { checkFileSize } from '../corpus/limits';
import { fileError } from './errors';

export const STANDARD_INPUT = '-';
export const nameOf = (path: string) => (path === STANDARD_INPUT ? '<stdin>' : path);
export const PIECE_BYTES = 1 << 18;

export interface Piece {
  bytes: Uint8Array;
  last: boolean;
  /** Standard input has stopped at the end of a line. */
  isPaused?: boolean;
}

/** A program that has written nothing for so long may be waiting for an answer. */
const PAUSE_MS = 2;
const LINE_FEED = 10;

/**
 * A file or standard input in pieces of one size, so that a pipe reads exactly as a file does.
 * With `mayPause`, a pipe that stops at a line's end gives what it has. A piece's bytes are overwritten by the next.
 */
export async function* piecesOf(path: string, mayPause = false): AsyncGenerator<Piece> {
  try {
    yield* path === STANDARD_INPUT ? piecesOfStream(process.stdin, mayPause) : piecesOfFile(path);
  } catch (error) {
    throw fileError(error, path, 'read');
  }
}

async function* piecesOfFile(path: string): AsyncGenerator<Piece> {
  const handle = await open(path);
  try {
    const buffer = Buffer.allocUnsafe(PIECE_BYTES);
    for (let last = false; !last;) {
      let length = 0;
      while (length < PIECE_BYTES && !last) {
        const { bytesRead } = await handle.read(buffer, length, PIECE_BYTES - length);
        length += bytesRead;
        last = bytesRead === 0;
      }
      yield { bytes: buffer.subarray(0, length), last };
    }
  } finally {
    await handle.close();
  }
}

async function* piecesOfStream(
  stream: AsyncIterable<Buffer>,
  mayPause: boolean,
): AsyncGenerator<Piece> {
  const [buffer, chunks] = [Buffer.allocUnsafe(PIECE_BYTES), stream[Symbol.asyncIterator]()];
  let length = 0;
  try {
    for (;;) {
      const next = chunks.next();
      const endsLine = mayPause && buffer[length - 1] === LINE_FEED;
      if (
        endsLine &&
        !(await Promise.race([next, setTimeout(PAUSE_MS).then(() => setImmediate())]))
      ) {
        yield { bytes: buffer.subarray(0, length), last: false, isPaused: true };
        length = 0;
      }
      const { done, value: chunk } = (await next) as { done?: boolean; value: Buffer };
      if (done) break;
      for (let used = 0; used < chunk.length;) {
        const copied = chunk.copy(buffer, length, used);
        used += copied;
        length = (length + copied) % PIECE_BYTES;
        if (length === 0) yield { bytes: buffer, last: false };
      }
    }
  } finally {
    void chunks.return?.();
  }
  yield { bytes: buffer.subarray(0, length), last: true };
}

/** A text file in any encoding, without its byte-order mark. With `startOnly`, its first piece. */
export async function readTextFile(
  path: string,
  { encoding, startOnly }: { encoding?: string; startOnly?: boolean } = {},
): Promise<string> {
  const decoder = new Decoder(path, encoding);
  let text = '';
  for await (const { bytes, last } of piecesOf(path)) {
    text += decoder.decode(bytes, last);
    checkFileSize(path, text.length);
    if (startOnly) break;
  }
  return text;
}
