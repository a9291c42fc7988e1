// The cues of SubRip and WebVTT files, whatever the file is called.
import type { Range } from '../../base/range';
import type { Draft } from './draft';
import type { Region } from './scanner';

const TIME = String.raw`(?:\d{1,3}:)?\d\d?:\d\d[,.]\d{1,3}`;
/** A cue's number or name, if it has one, and its times and settings. */
const HEAD = String.raw`(?:[^\n]{1,200}\n)?[ \t]{0,8}${TIME}[ \t]{1,8}-->[ \t]{1,8}${TIME}[^\n]*`;
const STARTS_CUE = new RegExp(String.raw`^\s*${HEAD}`);
const HEADS = new RegExp(String.raw`(?<=^\s{0,8}|\n[ \t\r]{0,8}\n)${HEAD}\n?`, 'g');
const WEBVTT_BLOCK = /^\s*(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)/;
const MARKUP = /<\/?[a-z\d][^<>\n]{0,200}>|\{\\[^{}\n]{0,200}\}/gi;
/** A change of speaker, and the description of a sound or a song, stand apart. */
const APART = /(?<=\n)[-[(♪]|(?<=[\])♪])\r?\n/g;

function maskCues(draft: Draft): void {
  const { text } = draft;
  for (const pattern of [HEADS, MARKUP])
    for (const { 0: found, index } of text.matchAll(pattern))
      draft.blank(index, index + found.length);
  for (const { index } of text.matchAll(APART)) draft.breakAt(index);
  draft.unwrap();
}

/** Makes one region of each run of cues, since a sentence may go on in the next cue. */
export function withCuesJoined(page: string, paragraphs: Range[]): Region[] {
  if (!page.includes('-->')) return paragraphs;
  const isCue = paragraphs.map(({ start, end }) => STARTS_CUE.test(page.slice(start, end)));
  if (!isCue.includes(true)) return paragraphs;
  const regions: Region[] = [];
  for (const [at, { start, end }] of paragraphs.entries()) {
    if (isCue[at] && isCue[at - 1]) regions.at(-1)!.end = end;
    else if (isCue[at]) regions.push({ start, end, mask: maskCues });
    else if (!WEBVTT_BLOCK.test(page.slice(start, end))) regions.push({ start, end });
  }
  return regions;
}

/** The end of the last cue of a full page that ends a sentence, or 0. */
export function lastCueEnd(page: string): number {
  if (!page.includes('-->')) return 0;
  const heads = [...page.matchAll(HEADS)].map(({ index }) => index);
  return (
    heads.findLast((at) =>
      /[.!?](?:["”]|<\/\w+>)?\s+$/.test(page.slice(Math.max(0, at - 20), at)),
    ) ?? 0
  );
}
