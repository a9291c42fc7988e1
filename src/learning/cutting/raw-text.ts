// The raw text of a corpus: as it records it, or as its tokens would most likely be written.
import { groupedBy } from '../../base/grouped-by';
import type { Random } from '../../base/random';
import { multiwordsOf } from '../../corpus/conllu-block';
import type { Sentence } from '../../corpus/sentence';
import type { SegmentedText, WrittenToken } from '../../models/cutter/train';
import { BLANK, skip } from '../../text/characters';
import { guessSpacing, type Piece } from './guess-spacing';

/** A sentence as a line of text. */
export interface RawSentence {
  text: string;
  tokens: WrittenToken[];
  startsParagraph: boolean;
  /** The sentence's spacing is a guess, since the corpus has only its tokens. */
  isGuessed: boolean;
}

function piecesOf(sentence: Sentence): Piece[] {
  const { tokens } = sentence;
  const written = sentence.conllu && multiwordsOf(sentence);
  const pieces: Piece[] = [];
  for (let at = 0; at < tokens.length;) {
    const { text, count } = written?.multiwords.get(at) ??
      tokens[at]!.multiword ?? { text: tokens[at]!.text, count: 1 };
    const words = tokens.slice(at, (at += count));
    const { end } = words.at(-1)!;
    const touches =
      written?.touching.has(at - 1) ?? (end !== undefined && end === tokens[at]?.start);
    if (text.trim() !== '') pieces.push({ text: text.trim(), words, touches });
  }
  return pieces;
}

/** Takes the spacing from the sentence's own text, if the pieces spell that. */
function spacedAs(text: string, pieces: readonly Piece[]): Piece[] | undefined {
  const spaced: Piece[] = [];
  let at = skip(text, 0, BLANK);
  for (const piece of pieces) {
    if (!text.startsWith(piece.text, at)) return undefined;
    const end = at + piece.text.length;
    at = skip(text, end, BLANK);
    spaced.push({ text: piece.text, words: piece.words, touches: at === end && at < text.length });
  }
  return spaced;
}

function placed(pieces: readonly Piece[]): Pick<RawSentence, 'text' | 'tokens'> {
  let text = '';
  const tokens = pieces.map((piece, at) => {
    if (at > 0 && !pieces[at - 1]!.touches) text += ' ';
    return { start: text.length, end: (text += piece.text).length, words: piece.words };
  });
  return { text, tokens };
}

/** A file in which fewer sentences have two tokens that touch has only put spaces between tokens. */
const FEWEST_TOUCHING = 0.05;
const CLITIC = /^(?:n['’]t|['’]s)$/;

/** Whether the spacing is not that of real text. Some corpora give "do n't" as their text. */
function isBare(sentences: readonly Piece[][]): boolean {
  const touching = sentences.filter((pieces) => pieces.some(({ touches }) => touches));
  let [clitics, apart] = [0, 0];
  for (const pieces of sentences) {
    pieces.forEach(({ words }, at) => {
      if (!CLITIC.test(words.at(-1)!.text)) return;
      clitics++;
      if (words.length === 1 && !pieces[at - 1]?.touches) apart++;
    });
  }
  return touching.length <= FEWEST_TOUCHING * sentences.length || apart > Math.max(2, clitics / 2);
}

/** Each sentence's raw text. Sentences with nothing to read are left out. */
export function rawSentencesOf(
  sentences: readonly Sentence[],
  random: Random,
): Map<Sentence, RawSentence> {
  const raw = new Map<Sentence, RawSentence>();
  for (const own of groupedBy(sentences, ({ file }) => file).values()) {
    const all = own.map((sentence) => {
      const pieces = piecesOf(sentence);
      return (sentence.text !== undefined && spacedAs(sentence.text, pieces)) || pieces;
    });
    const isGuessed = isBare(all);
    own.forEach((sentence, at) => {
      if (all[at]!.length === 0) return;
      raw.set(sentence, {
        ...placed(isGuessed ? guessSpacing(all[at]!, random) : all[at]!),
        startsParagraph:
          at === 0 || !!sentence.startsDocument || /^# newpar/m.test(sentence.conllu?.lines ?? ''),
        isGuessed,
      });
    });
  }
  return raw;
}

/**
 * Whether a sentence is followed by no space. Chinese and Japanese have no space after a sentence
 * either. Thai does.
 */
const endsWithoutSpace = (text: string) =>
  /[。！？；…][”’」』）]*$/.test(text) && /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]/u.test(text);

/** Joins sentences into their paragraphs, and ends one early once it has `most` sentences. */
export function passagesOf(sentences: readonly RawSentence[], most: number): SegmentedText[] {
  const passages: SegmentedText[] = [];
  sentences.forEach(({ text, tokens, startsParagraph }, at) => {
    let passage = passages.at(-1);
    if (!passage || startsParagraph || passage.sentences.length >= most)
      passages.push((passage = { text: '', sentences: [] }));
    else if (!endsWithoutSpace(sentences[at - 1]!.text)) passage.text += ' ';
    const shift = passage.text.length;
    passage.text += text;
    passage.sentences.push(
      tokens.map(({ start, end, words }) => ({ start: start + shift, end: end + shift, words })),
    );
  });
  return passages;
}

const [USUAL_PARAGRAPH, LONGEST_PARAGRAPH] = [5, 50];

/** The corpus's own paragraphs or, where it marks hardly any, runs of five sentences. */
export function paragraphsOf(sentences: readonly RawSentence[]): SegmentedText[] {
  const marked = sentences.slice(1).filter(({ startsParagraph }) => startsParagraph).length;
  const hasOwn = marked * LONGEST_PARAGRAPH > sentences.length;
  return passagesOf(sentences, hasOwn ? LONGEST_PARAGRAPH : USUAL_PARAGRAPH);
}
