import type { Sentence } from '../../corpus/sentence';
import { decode, inputOf } from '../../models/decode';
import { inDocuments } from '../../models/document-names';
import type { Model } from '../../models/model';
import type { Confusion, Quote } from './messages';

const MOST_EXAMPLES = 40;
const CONTEXT_WORDS = 7;

/** Gives each confusion more places than an evaluation keeps. */
export function addExamples(
  model: Model,
  sentences: readonly Sentence[],
  confusions: readonly Confusion[],
): void {
  const byTags = new Map(confusions.map((each) => [`${each.gold}\n${each.predicted}`, each]));
  for (const confusion of confusions) confusion.examples = [];
  for (const [within, sentence] of inDocuments(model, sentences)) {
    const { tags } = decode(within, inputOf(model, sentence));
    sentence.tokens.forEach(({ text, tag = '', line, column }, at) => {
      const examples = byTags.get(`${tag}\n${tags[at]!}`)?.examples;
      if (examples && examples.length < MOST_EXAMPLES)
        examples.push({ word: text, file: sentence.file, line, column });
    });
  }
}

export function quoteOf({ tokens }: Sentence, at: number, context = CONTEXT_WORDS): Quote {
  const words = (start: number, end: number) =>
    tokens.slice(Math.max(0, start), end).map(({ text }) => text);
  const [start, end] = [at - context, at + 1 + context];
  const more = (isCut: boolean) => (isCut && context > 0 ? ['…'] : []);
  return {
    before: [...more(start > 0), ...words(start, at), ''].join(' '),
    word: tokens[at]!.text,
    after: ['', ...words(at + 1, end), ...more(end < tokens.length)].join(' '),
  };
}
