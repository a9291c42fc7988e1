// A document by confidence.
import type { Tagging } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { LONGEST_WORD, PASSAGE_LENGTH } from './reading';

export interface RatedWord {
  offset: number;
  text: string;
  tag: string;
  p: number;
  isPinned: boolean;
}

export interface Survey {
  /** How much of the document has been read, from 0 to 1. */
  progress: number;
  tokens: number;
  /** The sum of 1 - p: how many tags the model expects to be wrong. */
  expectedErrors: number;
  /** Equal stretches of the document. */
  parts: { tokens: number; expectedErrors: number; leastSure?: RatedWord }[];
  leastSure: RatedWord[];
  /** The passage is all of the document. */
  isShort: boolean;
}

interface TaggedSentence {
  sentence: PlacedSentence;
  tagging: Tagging;
}

/** The sentences that touch a range of a document, in order, as their tags come in. */
export type Sentences = (start: number, end: number) => AsyncIterable<TaggedSentence>;

const PARTS = 40;
const LEAST_SURE = 5;

function wordsOf({ sentence, tagging }: TaggedSentence): RatedWord[] {
  const { tags, pins, confidence } = tagging;
  return sentence.tokens.flatMap(({ text, start, hidden }, index) => {
    if (hidden || !confidence) return [];
    const isPinned = pins?.[index] !== undefined;
    return {
      offset: sentence.offset + start,
      text: text.slice(0, LONGEST_WORD),
      tag: tags[index]!,
      p: isPinned ? 1 : confidence[index]!,
      isPinned,
    };
  });
}

/** Yields the same survey after each sentence, ever more complete. */
export async function* surveyDocument(
  sentences: Sentences,
  length: number,
): AsyncGenerator<Survey> {
  const survey: Survey = {
    progress: 0,
    tokens: 0,
    expectedErrors: 0,
    parts: Array.from({ length: PARTS }, () => ({ tokens: 0, expectedErrors: 0 })),
    leastSure: [],
    isShort: length <= PASSAGE_LENGTH,
  };
  for await (const sentence of sentences(0, length)) {
    for (const word of wordsOf(sentence)) {
      survey.progress = word.offset / Math.max(length, word.offset + 1);
      const part = survey.parts[Math.floor(PARTS * survey.progress)]!;
      for (const tally of [survey, part]) {
        tally.tokens++;
        tally.expectedErrors += Math.max(0, 1 - word.p);
      }
      if (word.p < (part.leastSure?.p ?? Infinity)) part.leastSure = word;
      if (word.p < (survey.leastSure[LEAST_SURE - 1]?.p ?? 1))
        survey.leastSure = [...survey.leastSure, word]
          .sort((a, b) => a.p - b.p)
          .slice(0, LEAST_SURE);
    }
    yield survey;
  }
  yield { ...survey, progress: 1 };
}
