import { contractionsIn, sharesOf } from '../text/shares';
import type { TextToken } from '../text/tokens';
import type { Sentence, Token } from './sentence';
import { isPrefixed, OUTSIDE } from '../document/iob';

/** A sentence as one line of text, and where each token starts in it. */
export interface Layout {
  text: string;
  starts: number[];
}

/** The sentence with each multiword token in the place of its words. */
export function asWritten(sentence: Sentence): Sentence {
  const words = sentence.tokens;
  if (!words.some(({ multiword }) => multiword)) return sentence;
  const tokens: Token[] = [];
  for (let at = 0; at < words.length; at++) {
    const { multiword, start } = words[at]!;
    const last = multiword && words[at + multiword.count - 1];
    tokens.push(
      last
        ? { text: multiword.text, multiword, start, end: last.end }
        : multiword
          ? { ...words[at]!, multiword: undefined }
          : words[at]!,
    );
    if (last) at += multiword.count - 1;
  }
  return { ...sentence, tokens };
}

/**
 * For formats that mark stretches of the text: "du" stays one token. It takes the first span that
 * its words are in, or all their tags, as in ADP+DET.
 */
export function withContractions(sentence: Sentence): Sentence {
  const runs = contractionsIn(sentence.tokens);
  if (runs.length === 0) return sentence;
  const tokens = [...sentence.tokens];
  for (const { start, end } of runs.reverse()) {
    const [first, tags] = [
      tokens[start]!,
      tokens.slice(start, end).flatMap(({ tag }) => tag ?? []),
    ];
    const isOfSpans = tags.every((tag) => tag === OUTSIDE || isPrefixed(tag));
    const tag = isOfSpans ? (tags.find(isPrefixed) ?? tags[0]) : tags.join('+');
    tokens.splice(start, end - start, {
      ...first,
      text: first.multiword!.text,
      tag,
      multiword: undefined,
    });
  }
  return { ...sentence, tokens };
}

/** Keeps the spacing of the sentence's own text or offsets, where it has them. */
export function layOut(sentence: Sentence): Layout {
  const own = sentence.text === undefined ? undefined : align(sentence.text, sentence);
  if (own) return own;
  let text = '';
  const starts = sentence.tokens.map((token, index) => {
    const touches = token.start !== undefined && token.start === sentence.tokens[index - 1]?.end;
    if (index > 0 && !touches) text += ' ';
    text += token.text;
    return text.length - token.text.length;
  });
  return { text: withoutLineEnds(text), starts };
}

/** Gives the words of a multiword token that begins at `start` a share of it each. */
export function shareOut(words: readonly TextToken[], token: string, start: number): void {
  const forms = words.map(({ text }) => text);
  const lengths =
    forms.join('') === token ? forms.map(({ length }) => length) : sharesOf(token, forms);
  words.forEach((word, at) => Object.assign(word, { start, end: (start += lengths[at]!) }));
}

/** The sentence as one line of a text, in which it begins at `offset`. */
export function wordsLaidOut(sentence: Sentence, offset: number) {
  const written = asWritten(sentence);
  const { text, starts } = layOut(written);
  const words: TextToken[] = [];
  for (const [at, { text: token, multiword }] of written.tokens.entries()) {
    const start = offset + starts[at]!;
    if (!multiword) {
      words.push({ text: token, start, end: start + token.length });
      continue;
    }
    const own = sentence.tokens
      .slice(words.length, words.length + multiword.count)
      .map((word): TextToken => ({ text: word.text, start, end: start + token.length }));
    own[0]!.multiword = multiword;
    shareOut(own, token, start);
    for (const word of own) words.push(word);
  }
  return { text, words };
}

/** Fails where the words do not spell the text, as with French "du" for "de le". */
function align(text: string, { tokens }: Sentence): Layout | undefined {
  const starts: number[] = [];
  let at = 0;
  for (const token of tokens) {
    while (!text.startsWith(token.text, at) && /\s/.test(text.charAt(at))) at++;
    if (!text.startsWith(token.text, at)) return undefined;
    starts.push(at);
    at += token.text.length;
  }
  return { text: withoutLineEnds(text), starts };
}

const withoutLineEnds = (text: string) => text.replace(/[\n\r]/g, ' ');

/** What stands between token `index` and the next. */
export function gapAfter({ text, starts }: Layout, { tokens }: Sentence, index: number): string {
  return text.slice(starts[index]! + tokens[index]!.text.length, starts[index + 1]);
}
