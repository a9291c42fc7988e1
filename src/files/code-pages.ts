import { analyse } from 'chardet';

/** Windows' supersets of the ISO code pages that chardet names. */
const SUPERSETS = new Map([['ISO-8859-8', 'windows-1255']]);
const MULTI_BYTE = /^(?:Shift_JIS|EUC-|Big5|GB)/i;
const SAMPLE_BYTES = 1 << 15;
/** Below this many letters beyond ASCII, statistics say little, and Western is the best bet. */
const ENOUGH_LETTERS = 8;

/** The likeliest legacy encoding of the bytes, or undefined to fall back on windows-1252. */
export function likeliest(bytes: Uint8Array): string | undefined {
  const start =
    bytes.lastIndexOf(
      10,
      bytes.findIndex((byte) => byte > 0x7f),
    ) + 1;
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  const high = sample.filter((byte) => byte > 0x7f).length;
  const paired = sample.filter((byte, at) => byte > 0x7f && sample[at - 1]! > 0x7f).length;
  // Latin scripts sprinkle such bytes among ASCII letters; other scripts write whole words in them.
  const isLatin = paired < high * 0.4;
  if (high < ENOUGH_LETTERS) return undefined;
  // Tags and column marks would drown the statistics of the words.
  const words = Buffer.from(sample)
    .toString('latin1')
    .match(/[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]*/g);
  const evidence = isLatin ? sample : Buffer.from(words?.join(' ') ?? '', 'latin1');
  const candidates = analyse(evidence).filter(({ name, confidence }) => {
    if (/^(?:UTF|ASCII|ISO-2022)/i.test(name) || confidence < 10) return false;
    return isLatin === /^(?:ISO-8859-[129]|windows-125[02478])$/.test(name);
  });
  for (const { name } of candidates) {
    const encoding = SUPERSETS.get(name) ?? name;
    try {
      const decoder = new TextDecoder(encoding, { fatal: MULTI_BYTE.test(name) });
      decoder.decode(sample, { stream: true });
      return decoder.encoding;
    } catch {
      // The bytes are not valid in it, or this runtime lacks it.
    }
  }
  return undefined;
}
