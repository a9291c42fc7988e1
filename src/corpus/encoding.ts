import { analyse } from 'chardet';
import { InputError, UsageError } from '../base/problem';

const REPLACEMENT = '\uFFFD';
const SAMPLE_BYTES = 1 << 15;

const SIGNATURES: readonly (readonly [start: string, what: string])[] = [
  ['PK\x03\x04', 'a zip archive or an Office document; unpack it, or save it as text or CSV'],
  ['\xD0\xCF\x11\xE0', 'an Office document; save it as text or CSV'],
  ['\x1F\x8B', 'compressed with gzip; unpack it first'],
  ['%PDF-', 'a PDF; save its text first'],
  ['PAR1\x15', 'a Parquet file; export it as JSON Lines'],
  ['\xFF\xFE\0\0', 'UTF-32; save it as UTF-8'],
  ['\0\0\xFE\xFF', 'UTF-32; save it as UTF-8'],
];

const BYTE_ORDER_MARKS = [
  ['\xEF\xBB\xBF', 'utf-8'],
  ['\xFF\xFE', 'utf-16le'],
  ['\xFE\xFF', 'utf-16be'],
] as const;

/** The file is not text at all. In a folder such a file is passed over. */
export class NotTextError extends InputError {}

/** Turns a file's bytes into text, piece by piece. */
export class Decoder {
  /** Undefined while all has been ASCII. */
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private isStarted = false;
  /** Whether the encoding is a guess. */
  guessed = false;
  /** Whether bytes that the encoding does not allow have become U+FFFD. */
  damaged = false;

  constructor(
    private readonly file: string,
    encoding?: string,
  ) {
    if (encoding !== undefined) this.decoder = decoderOf(encoding);
  }

  get encoding(): string {
    return this.decoder?.encoding ?? 'utf-8';
  }

  decode(piece: Uint8Array, isLast: boolean): string {
    if (!this.isStarted) this.readSignature(piece);
    if (!this.decoder) {
      const text = new TextDecoder().decode(piece);
      if (!/[^\t-\x7f]/.test(text)) return this.checked(text);
      this.guessed = !isMostlyUtf8(text);
      this.decoder = decoderOf(this.guessed ? likeliest(piece) : 'utf-8');
    }
    const text =
      this.decoder.decode(piece, { stream: true }) + (isLast ? this.decoder.decode() : '');
    this.damaged ||= text.includes(REPLACEMENT);
    return this.checked(text);
  }

  private readSignature(bytes: Uint8Array): void {
    const start = String.fromCharCode(...bytes.subarray(0, 8));
    const what = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
    if (what) throw new NotTextError(`${this.file}: this is ${what}`);
    const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
    if (marked) this.decoder = decoderOf(marked);
  }

  private checked(text: string): string {
    const start = this.isStarted ? '' : text.slice(0, 4096);
    this.isStarted = true;
    // eslint-disable-next-line no-control-regex -- Escape and the end-of-file mark occur in text.
    if (countOf(/[^\t-\r\x1a-\uffff]/g, start) > Math.max(1, start.length / 50))
      throw new NotTextError(`${this.file}: this is not a text file`);
    return text;
  }
}

const countOf = (pattern: RegExp, text: string) => text.match(pattern)?.length ?? 0;

/** A few bad bytes cost only their sentences. Zero bytes are those of UTF-16. */
function isMostlyUtf8(text: string): boolean {
  // The piece may end inside a character.
  const whole = text.length > SAMPLE_BYTES ? text.slice(0, -1) : text;
  const bad = countOf(/\uFFFD/g, whole);
  return (
    (bad === 0 || bad <= countOf(/[\x80-\ufffc]/g, whole)) &&
    20 * countOf(/\0/g, whole) < whole.length
  );
}

function likeliest(bytes: Uint8Array): string {
  // Tags and columns would drown the words beyond ASCII, so the detector gets those alone, if there are a few.
  const words =
    Array.from(bytes, (byte) => String.fromCharCode(byte))
      .join('')
      .match(/[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]*/g) ?? [];
  const sample =
    words.length < 8 || bytes.includes(0)
      ? bytes
      : Uint8Array.from(words.join(' '), (letter) => letter.charCodeAt(0));
  return (
    analyse(sample.subarray(0, SAMPLE_BYTES)).find(
      ({ name }) => !/^(?:UTF-8|UTF-32|ASCII|ISO-2022)/.test(name),
    )?.name ?? 'windows-1252'
  );
}

/** The decoder of an encoding. Python's and VS Code's spellings of a name are taken too. */
function decoderOf(label: string) {
  const spelled = label
    .toLowerCase()
    .replace(/^utf[-_]?(8|16)[-_]?(le|be)?(?:-sig|bom)?$/, 'utf-$1$2')
    .replace(/^latin-/, 'latin')
    .replace(/^mac-?roman$/, 'macintosh');
  try {
    return new TextDecoder(spelled);
  } catch {
    throw new UsageError(`Unknown encoding "${label}". Try utf-8, utf-16le or windows-1252.`);
  }
}
