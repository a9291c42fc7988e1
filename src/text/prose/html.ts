import { Parser } from 'htmlparser2';
import { addressEnd } from '../tokenizer/addresses';
import type { Draft } from './draft';
import { nextMatch, type Scanner } from './scanner';

/** Elements that stand inside a sentence. Every other tag ends one. */
const INLINE = new Set(
  `a abbr b bdi bdo big cite data del dfn em font i img ins label mark q s small span strike strong
   sub sup time u wbr`.split(/\s+/),
);
const INLINE_CODE = new Set(['code', 'kbd', 'samp', 'tt', 'var']);
/** The start of something without prose that may be longer than a page. */
const OPAQUE = /<(?:!--|\?|(script|style|pre|textarea|svg|math)(?=[\s>]))/gi;

function maskHtml(draft: Draft): void {
  draft.unwrap();
  const { text } = draft;
  let textEnd = 0;
  let codeStart: number | undefined;
  let codeDepth = 0;
  const onTag = (name: string, step: number) => {
    if (INLINE_CODE.has(name)) codeDepth = Math.max(codeDepth + step, 0);
    else if (!INLINE.has(name)) draft.breakAt(parser.startIndex);
    if (codeDepth === 0) endCode();
  };
  const endCode = () => {
    if (codeStart !== undefined) draft.hide(codeStart, textEnd);
    codeStart = undefined;
  };
  const parser: Parser = new Parser({
    onopentag: (name) => onTag(name, 1),
    onclosetag: (name) => onTag(name, -1),
    ontext(characters) {
      const end = Math.min(parser.endIndex + 1, text.length);
      const isLiteral = text.endsWith(characters, end) && characters !== ';';
      const start = isLiteral ? end - characters.length : parser.startIndex;
      draft.blank(textEnd, start);
      if (!isLiteral && characters.length <= end - start) draft.decode(start, end, characters);
      if (codeDepth > 0) codeStart ??= start;
      textEnd = end;
    },
  });
  parser.end(text);
  endCode();
  draft.blank(textEnd, text.length);
  hideUrls(draft);
}

function hideUrls(draft: Draft): void {
  const { text } = draft;
  const urlStart = /\bhttps?:\/\//g;
  for (let match = urlStart.exec(text); match; match = urlStart.exec(text)) {
    urlStart.lastIndex = addressEnd(text, match.index, text.length);
    draft.hide(match.index, urlStart.lastIndex);
  }
}

const closers = new Map<string, RegExp>();

function closerOf([opener, element]: RegExpExecArray): RegExp {
  const source = element ? `</${element.toLowerCase()}\\s*>` : opener === '<?' ? '>' : '-->';
  if (!closers.has(source)) closers.set(source, new RegExp(source, 'gi'));
  return closers.get(source)!;
}

const TAG_END = />/g;

/** The state is what ends the comment, element or tag that is open. */
export const htmlScanner: Scanner<RegExp | undefined> = {
  initial: undefined,
  scan(page, state, regions) {
    let closer = state;
    let index = 0;
    for (;;) {
      if (closer) {
        if (!nextMatch(closer, page, index)) return closer;
        index = closer.lastIndex;
      }
      const opener = nextMatch(OPAQUE, page, index);
      regions?.push({ start: index, end: opener?.index ?? page.length, mask: maskHtml });
      if (!opener) break;
      closer = closerOf(opener);
      index = OPAQUE.lastIndex;
    }
    const afterLastTag = page.includes('>', index) ? page.lastIndexOf('>') : index;
    return /<\/?[a-z]/i.test(page.slice(afterLastTag)) ? TAG_END : undefined;
  },
};
