import { InputError, UsageError } from '../base/problem';

/** Names the code page of bytes that are not UTF-8. */
export type CodePageGuesser = (bytes: Uint8Array) => string | undefined;

const WESTERN = 'windows-1252';
const REPLACEMENT = '\uFFFD';

const SIGNATURES: readonly (readonly [start: string, what: string])[] = [
  ['PK\x03\x04', 'a zip archive or an Office document; unpack it, or save it as text or CSV'],
  ['\xD0\xCF\x11\xE0', 'an Office document; save it as text or CSV'],
  ['\x1F\x8B', 'compressed with gzip; unpack it first'],
  ['%PDF-', 'a PDF; save its text first'],
  ['PAR1\x15', 'a Parquet file; export it as JSON Lines'],
  ['\xFF\xFE\0\0', 'UTF-32; save it as UTF-8'],
  ['\0\0\xFE\xFF', 'UTF-32; save it as UTF-8'],
];

/** The file is not text at all. In a folder such a file is passed over. */
export class NotTextError extends InputError {}

/** Turns a file's bytes into text, piece by piece, finding the encoding on the way. */
export class Decoder {
  /** Undefined while all has been ASCII. */
  private chosen: string | undefined;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private held = new Uint8Array(0);
  private started = false;
  /** Whether the code page is a guess. */
  guessed = false;
  /** Whether bytes that the encoding does not allow have become U+FFFD. */
  damaged = false;

  constructor(
    private readonly file: string,
    encoding?: string,
    private readonly guess?: CodePageGuesser,
  ) {
    if (encoding !== undefined) this.chosen = canonicalName(encoding);
  }

  get encoding(): string {
    return this.chosen ?? 'utf-8';
  }

  /** The first piece should be some kilobytes long, unless it is also the `last`. */
  decode(piece: Uint8Array, last: boolean): string {
    const first = !this.started;
    this.started = true;
    if (first) this.chosen = this.markedEncoding(piece) ?? this.chosen ?? unmarkedUtf16(piece);
    const text = this.encoding === 'utf-8' ? this.utf8(piece, last) : this.other(piece, last);
    if (!first) return text;
    if (looksBinary(text)) throw new NotTextError(`${this.file}: this is not a text file`);
    return text.startsWith('\uFEFF') ? text.slice(1) : text;
  }

  private markedEncoding(bytes: Uint8Array): string | undefined {
    const start = String.fromCharCode(...bytes.subarray(0, 8));
    const what = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
    if (what) throw new NotTextError(`${this.file}: this is ${what}`);
    if (start.startsWith('\xEF\xBB\xBF')) return 'utf-8';
    if (start.startsWith('\xFF\xFE')) return 'utf-16le';
    return start.startsWith('\xFE\xFF') ? 'utf-16be' : undefined;
  }

  /** Holds back a character that is cut short, since streaming would cost the fast path. */
  private utf8(piece: Uint8Array, last: boolean): string {
    const all = concatenate(this.held, piece);
    const bytes = all.subarray(0, last ? all.length : wholeCharactersEnd(all));
    this.held = Uint8Array.from(all.subarray(bytes.length));
    try {
      const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
      if (text.length < bytes.length) this.chosen = 'utf-8';
      return text;
    } catch {
      const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
      if (this.chosen === undefined && !mostlyValid(text)) {
        this.chosen = this.guess?.(all) ?? WESTERN;
        this.guessed = true;
        return this.other(all, last);
      }
      this.chosen = 'utf-8';
      this.damaged = true;
      return text;
    }
  }

  private other(bytes: Uint8Array, last: boolean): string {
    this.decoder ??= new TextDecoder(this.encoding, { ignoreBOM: true });
    // Some versions of Node decode windows-1252 as Latin-1 unless they stream.
    const text = this.decoder.decode(bytes, { stream: true }) + (last ? this.decoder.decode() : '');
    this.damaged ||= text.includes(REPLACEMENT);
    return text;
  }
}

function canonicalName(label: string): string {
  const spelled = label
    .toLowerCase()
    .replace(/^utf[-_]?(8|16)[-_]?(le|be)?(?:-sig|bom)?$/, 'utf-$1$2')
    .replace(/^latin-/, 'latin')
    .replace(/^mac-?roman$/, 'macintosh');
  try {
    return new TextDecoder(spelled).encoding;
  } catch {
    throw new UsageError(`Unknown encoding "${label}". Try utf-8, utf-16le or windows-1252.`);
  }
}

/** Spaces, line ends and ASCII put zero bytes on one side of UTF-16's pairs. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const length = Math.min(bytes.length, 4096);
  let even = 0;
  let odd = 0;
  for (let i = 0; i + 1 < length; i += 2) {
    if (bytes[i] === 0) even++;
    if (bytes[i + 1] === 0) odd++;
  }
  if (Math.max(even, odd) * 20 < length) return undefined;
  if (odd > even * 4) return 'utf-16le';
  return even > odd * 4 ? 'utf-16be' : undefined;
}

function looksBinary(text: string): boolean {
  const length = Math.min(text.length, 4096);
  let controls = 0;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code < 9 || (code > 13 && code < 26)) controls++;
  }
  return controls > 1 && controls * 50 > length;
}

function mostlyValid(text: string): boolean {
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

/** Where UTF-8 can be cut without cutting a character. */
export function wholeCharactersEnd(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return bytes.length - back;
  }
  return bytes.length;
}

function concatenate(head: Uint8Array, tail: Uint8Array): Uint8Array {
  if (head.length === 0) return tail;
  const joined = new Uint8Array(head.length + tail.length);
  joined.set(head);
  joined.set(tail, head.length);
  return joined;
}
