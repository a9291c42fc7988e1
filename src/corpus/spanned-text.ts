// Reads a text and its annotations, whichever format they came in.
import { hullOf } from '../base/range';
import type { Annotation, Doc } from '../document/doc';
import { OUTSIDE, type Span } from '../document/iob';
import { runsOf } from '../document/projection';
import { splitSentences, type TextToken } from '../text/tokens';
import type { Collector } from './collector';
import { countBeyondTags } from './losses';
import { countBeyondMarks, marksIn } from './marks';
import type { Sentence, Token } from './sentence';
import { applySpans, type CoveredWord, shownPieces, trimmed } from './standoff';

type Sentences = Doc['sentences'];

export interface SpannedText {
  text: string;
  annotations: readonly Annotation[];
  /** The text's sentences. By default the text is tokenised. */
  sentences?: Sentences;
  /** The labels are the tags, without `B-` and `I-`. */
  plain?: boolean;
  /** The rest of the `Doc`, where the text is a document of its own. */
  doc?: Pick<Doc, 'fields' | 'name' | 'source'>;
  /** The spans are a model's, so nobody has reviewed the text. */
  isGuessed?: boolean;
}

export const spanAnnotations = (spans: readonly Span[]): Annotation[] =>
  spans.map(({ start, end, type }, at) => ({
    id: `${at}`,
    kind: 'span',
    label: type,
    at: [{ start, end }],
  }));

/** Scripts without capitals may be written without spaces, so they are not judged. */
const isInsideWord = (text: string, at: number) =>
  at > 0 && /^\p{LC}{2}$/u.test(text.slice(at - 1, at + 1));

/** A span that tags cannot show joins its sentences too, or its end would show in the second. */
function joinedAcross(sentences: Sentences, { text, annotations }: SpannedText): Sentences {
  if (sentences.length < 2) return sentences;
  const ranges = annotations
    .flatMap(({ kind, layer, at }) => (kind === 'span' && !layer ? at! : []))
    .map((range) => trimmed(text, range))
    .sort((a, b) => a.start - b.start);
  const joined: (readonly TextToken[])[][] = [];
  let [next, reached] = [0, 0];
  for (const words of sentences) {
    if (words.length === 0) continue;
    const { start, end } = hullOf(words);
    if (reached > start) joined.at(-1)!.push(words);
    else joined.push([words]);
    for (; next < ranges.length && ranges[next]!.start < end; next++)
      reached = Math.max(reached, ranges[next]!.end);
  }
  return joined.map((own) => (own.length > 1 ? own.flat() : own[0]!));
}

/** `add` gives each token to the collector, and is by default told the line. */
export function readSpannedText(
  out: Collector,
  spanned: SpannedText,
  add: number | ((word: CoveredWord) => Token),
): Sentence[] {
  const { text, annotations, sentences, plain } = spanned;
  const { cutter, scheme, records } = out.options;
  const shown = shownPieces(text, annotations);
  if (shown.some(({ start, end }) => isInsideWord(text, start) || isInsideWord(text, end)))
    out.note('words are cut where a span starts or ends inside them');
  // A model's cutter has the last word, since the model's tags will replace the spans.
  const cut =
    cutter && !sentences
      ? splitSentences(text, cutter).map((words) =>
          words.map((word): CoveredWord => ({ ...word, tag: OUTSIDE })),
        )
      : applySpans(
          text,
          joinedAcross(sentences ?? splitSentences(text), spanned),
          shown,
          plain ?? scheme === 'none',
        );
  const skipped = out.skipped;
  const read = cut.map((words) => {
    for (const word of words) {
      const token = typeof add === 'number' ? out.add(word.text, word.tag, add, 1) : add(word);
      [token.start, token.end] = [word.start, word.end];
      if (word.multiword) token.multiword = word.multiword;
    }
    const sentence = out.end();
    if (sentence) sentence.text = text.slice(words[0]!.start, words.at(-1)!.end);
    return sentence;
  });
  const kept = read.filter((sentence) => !!sentence);
  const { marks, held } = out.options.marks && !plain ? marksIn(cut, annotations) : {};
  if (marks) read.forEach((sentence, at) => sentence && (sentence.marks = marks[at]));
  if (records && spanned.doc) out.document(docOf(spanned, cut, read), kept, out.skipped > skipped);
  else if (held) countBeyondMarks(spanned, held, out.losses);
  else countBeyondTags(spanned, out.losses);
  return kept;
}

/**
 * The `Doc` of a text with spans. `read` has the sentence that each of `cut` became, unless it was
 * left out.
 */
function docOf(
  { text, annotations, doc, isGuessed }: SpannedText,
  cut: readonly (readonly CoveredWord[])[],
  read: readonly (Sentence | undefined)[],
): Doc {
  /** A span whose label has become a word's tag as it is, such as NOUN, stands for such tags. */
  const asTags = new Map<Annotation, Annotation[]>();
  const reviews: Annotation[] = [];
  cut.forEach((words, index) => {
    const tokens = read[index]?.tokens ?? [];
    tokens.forEach(({ tag }, at) => {
      const { start, end, span } = words[at]!;
      if (!span || tag === undefined) return;
      const own = asTags.get(span);
      const tagged = { kind: 'tag', label: tag, at: [{ start, end }] } as const;
      if (own) own.push({ id: `${span.id} ${own.length}`, ...tagged });
      else if (tag === span.label) asTags.set(span, [{ ...span, ...tagged }]);
    });
    const isRead = (at: number) => tokens[at]!.tag !== undefined;
    const runs = isGuessed ? [] : runsOf(tokens.length, isRead);
    const hasTags = tokens.length > 0 && words.every(({ span }) => span && asTags.has(span));
    if (runs.length === 0 || hasTags) return;
    const at = runs.map(({ start, end }) => hullOf(words.slice(start, end)));
    reviews.push({ id: `review ${index}`, kind: 'review', label: '', at });
  });
  const marks =
    asTags.size > 0 ? annotations.flatMap((each) => asTags.get(each) ?? each) : annotations;
  return {
    text,
    sentences: cut.map((words) =>
      words.map(({ text: word, start, end, multiword }) =>
        multiword ? { text: word, start, end, multiword } : { text: word, start, end },
      ),
    ),
    annotations: marks.concat(reviews),
    ...doc!,
  };
}

/** The sentences of a text in which a line end also ends a sentence. */
export function sentencesByLine(text: string): TextToken[][] {
  return [...text.matchAll(/[^\r\n]+/g)].flatMap(({ 0: line, index }) =>
    splitSentences(line).map((tokens) =>
      tokens.map((token) => ({ ...token, start: token.start + index, end: token.end + index })),
    ),
  );
}
