// Reads a text and its spans, whichever format they came in.
import { splitSentences, type TextToken } from '../text/tokens';
import { type Collector, quote } from './collector';
import type { Sentence, Token } from './sentence';
import { OUTSIDE, type Span } from '../document/iob';
import { applySpans, type TaggedToken, withoutOverlaps } from './standoff';

export interface SpannedText {
  text: string;
  /** In UTF-16 offsets, each with the line that gives it. */
  spans: readonly (Span & { line: number; column?: number })[];
  /** By default, the text is tokenised. */
  sentences?: readonly (readonly TextToken[])[];
  /** The labels are the tags, without `B-` and `I-`. */
  plain?: boolean;
}

/** Scripts without capitals may be written without spaces, so they are not judged. */
const isInsideWord = (text: string, at: number) =>
  at > 0 && /^\p{LC}{2}$/u.test(text.slice(at - 1, at + 1));

/** `add` gives each token to the collector, and is by default told the line. */
export function readSpannedText(
  out: Collector,
  { text, spans, sentences, plain }: SpannedText,
  add: number | ((token: TaggedToken) => Token),
): Sentence[] {
  const kept = withoutOverlaps(spans, ({ start, end, line, column = 1 }) => {
    out.report(line, column, `${quote(text.slice(start, end))} overlaps a span and is left out`);
  });
  if (kept.some(({ start, end }) => isInsideWord(text, start) || isInsideWord(text, end)))
    out.note('words are cut where a span starts or ends inside them');
  const isPlain = plain ?? out.options.scheme === 'none';
  // A model's cutter has the last word, since the model's tags will replace the spans.
  const { cutter } = out.options;
  const tagged =
    cutter && !sentences
      ? splitSentences(text, cutter).map((tokens) =>
          tokens.map((each) => ({ ...each, tag: OUTSIDE })),
        )
      : applySpans(text, sentences ?? splitSentences(text), kept, isPlain);
  return tagged.flatMap((tokens) => {
    for (const each of tokens) {
      const token = typeof add === 'number' ? out.add(each.text, each.tag, add, 1) : add(each);
      [token.start, token.end] = [each.start, each.end];
      if (each.multiword) token.multiword = each.multiword;
    }
    const sentence = out.end();
    if (sentence) sentence.text = text.slice(tokens[0]!.start, tokens.at(-1)!.end);
    return sentence ?? [];
  });
}

/** The sentences of a text in which a line end also ends a sentence. */
export function sentencesByLine(text: string): TextToken[][] {
  return [...text.matchAll(/[^\r\n]+/g)].flatMap(({ 0: line, index }) =>
    splitSentences(line).map((tokens) =>
      tokens.map((token) => ({ ...token, start: token.start + index, end: token.end + index })),
    ),
  );
}
