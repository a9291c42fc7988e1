import { asWritten, layOut } from '../corpus/layout';
import type { Sentence } from '../corpus/sentence';
import type { Match } from './match';

/** Words on each side of a match. */
const CONTEXT = 8;

export interface KeywordInContext {
  before: string;
  match: string;
  after: string;
}

/** A match with the text before and after it, in the sentence's own spacing. */
export function inContext(ofWords: Sentence, match: Match): KeywordInContext {
  const sentence = asWritten(ofWords);
  const [start, end] = [
    writtenIndex(ofWords, match.start),
    writtenIndex(ofWords, match.end - 1) + 1,
  ];
  const { tokens } = sentence;
  const [first, last] = [Math.max(0, start - CONTEXT), Math.min(tokens.length, end + CONTEXT)];
  const isWhole = first === 0 && last === tokens.length;
  const shown = isWhole
    ? sentence
    : { tokens: tokens.slice(first, last), text: spelled(sentence, first, last) };
  const { text, starts } = layOut(shown);
  const [from, to] = [
    starts[start - first]!,
    starts[end - first - 1]! + tokens[end - 1]!.text.length,
  ];
  return {
    before: (first > 0 ? '… ' : '') + text.slice(0, from).trimStart(),
    match: text.slice(from, to),
    after: text.slice(to).trimEnd() + (last < tokens.length ? ' …' : ''),
  };
}

/** A word's index among the written tokens, where a multiword token counts once. */
function writtenIndex({ tokens }: Sentence, word: number): number {
  let index = -1;
  for (let at = 0; at <= word; at += tokens[at]!.multiword?.count ?? 1) index++;
  return index;
}

function spelled(sentence: Sentence, first: number, last: number): string | undefined {
  if (sentence.text === undefined) return undefined;
  const { text, starts } = layOut(sentence);
  return text.slice(starts[first], starts[last]);
}

/** Named patterns for writers of English. */
export const READY_PATTERNS = [
  {
    name: 'passives',
    title: 'Passives',
    example: 'was quickly eaten',
    pattern:
      '[lc="am|is|are|was|were|be|been|being|get|gets|got|[\'’](m|re)"] [tag="ADV" | lc="not|n[\'’]t"]* [xpos="VBN"]',
  },
  {
    name: 'adverbs',
    title: 'Adverbs in -ly',
    example: 'quickly',
    pattern: '[tag="ADV" & lc=".*ly"]',
  },
  {
    name: 'noun-piles',
    title: 'Noun piles',
    example: 'water meter reading error',
    pattern: '[tag="NOUN"]{3,}',
  },
] as const;
