import { InputError } from '../../base/problem';
import { Random } from '../../base/random';
import type { Sentence, WordSyntax } from '../../corpus/sentence';
import { hasTree, syntaxOf } from '../../corpus/treebank';
import { parse } from '../../models/parse';
import type { Model } from '../../models/model';
import type { RawScores } from '../../models/report';
import { type TagOptions, tagText } from '../../models/tag';
import { type RawWord, scoreRaw } from './raw-scores';
import { paragraphsOf, type RawSentence, rawSentencesOf } from './raw-text';

export const readsRawText = ({ unit, columns }: Pick<Model['info'], 'unit' | 'columns'>): boolean =>
  unit === 'token' && columns.length === 0;

const withSyntax = <Word extends RawWord>(words: Word[], all?: readonly WordSyntax[]): Word[] =>
  all?.map((own, at) => ({ ...words[at]!, syntax: { ...own, head: (own.head ?? NaN) - at } })) ??
  words;

/** Scores a model on raw text. Spans of the `unjudged` types count as outside. */
export function scoreOnRaw(
  model: Model,
  sentences: readonly RawSentence[],
  { unjudged = [], ...options }: Pick<TagOptions, 'decoding'> & { unjudged?: string[] } = {},
): RawScores {
  const read = (text: string) =>
    tagText(model, text, options).map(({ tokens }) =>
      withSyntax(tokens, parse(model, { tokens }, { predicates: [] }).syntax).map((token) =>
        unjudged.includes(token.tag.slice(2)) ? { ...token, tag: 'O' } : token,
      ),
    );
  return scoreRaw(paragraphsOf(sentences), read, model.info.scheme === 'iob2');
}

/** Scores a model that is given only the text of the sentences, joined into paragraphs. */
export function evaluateRaw(
  model: Model,
  sentences: readonly Sentence[],
  options?: Parameters<typeof scoreOnRaw>[2],
): RawScores {
  if (!readsRawText(model.info))
    throw new InputError('This model reads lines or columns, so it has no score from raw text.');
  const judged = sentences.map((each) =>
    model.parser && hasTree(each)
      ? { ...each, tokens: withSyntax(each.tokens, syntaxOf(each)) }
      : each,
  );
  const raw = [...rawSentencesOf(judged, new Random(1)).values()].filter((each) => !each.isGuessed);
  if (raw.length === 0)
    throw new InputError(
      'The corpus has only tokens. A score from raw text needs its text or spacing, as CoNLL-U has them.',
    );
  return scoreOnRaw(model, raw, options);
}
