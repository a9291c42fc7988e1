import { readFileSync } from 'node:fs';
import { segment } from '../../src/text/segment';
import { splitSentences } from '../../src/text/tokens';

/** All are F1 in percent. */
export interface SegmentationScores {
  /** Words, each sentence cut from its own raw text. */
  tokenF1: number;
  /** Words, each paragraph cut from its sentences joined by spaces. */
  paragraphTokenF1: number;
  /** Sentences of those paragraphs; both ends have to be right. */
  sentenceF1: number;
}

interface GoldSentence {
  text: string;
  words: string[];
}

/** Paragraphs of sentences. Multiword ranges and empty nodes are not words. */
function readParagraphs(file: string): GoldSentence[][] {
  const paragraphs: GoldSentence[][] = [];
  for (const block of readFileSync(file, 'utf8').split(/\r?\n\r?\n/)) {
    const text = /^# text = (.*)$/m.exec(block)?.[1];
    if (text === undefined) continue;
    if (paragraphs.length === 0 || /^# new(par|doc)\b/m.test(block)) paragraphs.push([]);
    const words = Array.from(block.matchAll(/^\d+\t([^\t]*)/gm), (match) => match[1]!);
    paragraphs.at(-1)!.push({ text, words });
  }
  return paragraphs;
}

/** Places in the text without its white space, which is how the CoNLL 2018 scorer aligns. */
export function placesOf(pieces: string[]): string[] {
  let end = 0;
  return pieces.map((piece) => `${end}-${(end += piece.replace(/[\s\u200b]/g, '').length)}`);
}

function f1(pairs: [gold: string[], found: string[]][]): number {
  let correct = 0;
  let total = 0;
  for (const [gold, found] of pairs) {
    const goldSpans = new Set(placesOf(gold));
    correct += placesOf(found).filter((span) => goldSpans.has(span)).length;
    total += gold.length + found.length;
  }
  return (200 * correct) / total;
}

function words(text: string): string[] {
  const { starts, ends } = segment(text);
  return Array.from(starts, (start, index) => text.slice(start, ends[index]));
}

function sentenceTexts(text: string): string[] {
  return splitSentences(text).map((tokens) => text.slice(tokens[0]!.start, tokens.at(-1)!.end));
}

/**
 * Scores the tokenizer and the sentence splitter on a CoNLL-U file. Words are matched by place,
 * also inside multiword tokens, where the CoNLL 2018 scorer matches them by form; the two agree
 * where a multiword token is its words run together, as in the English treebanks.
 */
export function scoreSegmentation(file: string): SegmentationScores {
  const paragraphs = readParagraphs(file);
  const texts = (paragraph: GoldSentence[]) => paragraph.map(({ text }) => text);
  return {
    tokenF1: f1(paragraphs.flat().map((sentence) => [sentence.words, words(sentence.text)])),
    paragraphTokenF1: f1(
      paragraphs.map((gold) => [gold.flatMap((one) => one.words), words(texts(gold).join(' '))]),
    ),
    sentenceF1: f1(paragraphs.map((gold) => [texts(gold), sentenceTexts(texts(gold).join(' '))])),
  };
}
