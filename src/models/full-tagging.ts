// All that a model says of a sentence: its tags, its nested spans and relations, its tree and its roles.
import { marksOf } from '../corpus/marks';
import type { Sentence, TokenMarks } from '../corpus/sentence';
import { withoutOverlaps } from '../corpus/standoff';
import { syntaxOf } from '../corpus/treebank';
import { iob2Of, OUTSIDE, spansOf } from '../document/iob';
import { withSpansClosed } from './closed-spans';
import { decode, inputOf, kBest, logProbabilities, type Pins } from './decode';
import { findMarks } from './heads/mark';
import type { Model } from './model';
import { parse } from './parse';
import { type TagOptions, tagSentence } from './tag';

export interface FullOptions extends TagOptions {
  /** What the sentence has and keeps. With `tags`, its tags and arcs are pins. With `spans`, only relations are found, and with `predicates` only arguments. */
  keep?: 'tags' | 'spans' | 'predicates';
  kBest?: number;
  logProbability?: boolean;
  /** A span, a relation or an argument that is less probable is left out. Needs `spanChances`. */
  minP?: number;
}

/**
 * Gives a sentence all that a model can say. Without probabilities its own tokens are changed,
 * since a copy costs more than tagging.
 */
export function tagFully(within: Model, sentence: Sentence, options: FullOptions): Sentence {
  const { keep, pins, minP, probabilities = 'none' } = options;
  const model = withSpansClosed(within, pins);
  const spans = keep === 'spans' ? marksOf(sentence).spans : undefined;
  const marks =
    model.heads && sentence.tokens.length > 0 && findMarks(model, sentence, { spans, pins });
  let result = sentence;
  if (probabilities !== 'none') result = tagSentence(model, sentence, options);
  else
    decode(model, inputOf(model, sentence), options).tags.forEach(
      (tag, at) => (sentence.tokens[at]!.tag = tag),
    );
  if (result.conll && model.info.columns.includes(result.conll.tagColumn)) {
    // The last column is the model's input, not an old tag, so the new tag goes after it.
    result.conll = { ...result.conll, tagColumn: result.tokens[0]!.fields!.length + 1 };
  }
  addPaths(model, result, options);
  keepPins(result, pins);
  if (marks) result = withOutermost(result, marks, model);
  if (model.parser) {
    const given = {
      syntax: keep === 'tags' ? syntaxOf(sentence) : undefined,
      predicates: keep === 'predicates' ? (sentence.frames ?? []) : undefined,
    };
    result = { ...result, ...parse(model, result, given) };
  }
  return minP === undefined ? result : withoutDoubtful(result, minP);
}

function addPaths(model: Model, tagged: Sentence, { pins, ...options }: FullOptions): void {
  if (options.kBest) {
    tagged.kBest = kBest(model, inputOf(model, tagged), options.kBest, pins).map((path) => ({
      tags: path.tags.map((tag, at) => pins?.[at] ?? tag),
      logProbability: path.logProbability,
    }));
  }
  if (!options.logProbability) return;
  const path = tagged.tokens.map((token) => model.info.tags.indexOf(token.tag!));
  const scores = logProbabilities(model, inputOf(model, tagged), path, pins);
  tagged.logProbability = scores.tags;
  tagged.wordsLogProbability = scores.words;
}

/**
 * Puts pinned tags on their tokens. A pin may be a tag that the model lacks, and then it has no
 * probability.
 */
function keepPins({ tokens }: Sentence, pins: Pins = []): void {
  pins.forEach((tag, at) => {
    const [token, next] = [tokens[at]!, tokens[at + 1]];
    if (tag === undefined || tag === token.tag) return;
    Object.assign(token, { tag, p: undefined, marginals: undefined, spanP: undefined });
    if (next?.tag?.startsWith('I-') && pins[at + 1] === undefined)
      next.tag = `B${next.tag.slice(1)}`;
  });
}

/** The sentence with the marks, and with the tags of their outermost spans. */
function withOutermost(sentence: Sentence, marks: TokenMarks, { heads }: Model): Sentence {
  if (!heads?.spans || marks.areSpansGiven) return { ...sentence, marks };
  const outermost = withoutOverlaps(marks.spans);
  const tags = iob2Of(outermost, sentence.tokens.length);
  const tokens = sentence.tokens.map((token, at) => {
    const [tag, spanP] = [
      tags[at]!,
      marks.spans.find((each) => each.start === at && outermost.includes(each))?.p,
    ];
    return { ...token, spanP, ...(tag !== token.tag && { tag, p: token.marginals?.[tag] }) };
  });
  return { ...sentence, tokens, marks };
}

function withoutDoubtful(sentence: Sentence, least: number): Sentence {
  const isKept = ({ p = 1 }: { p?: number }) => p >= least;
  const { marks, frames } = sentence;
  const tokens = [...sentence.tokens];
  for (const { start, end } of spansOf(tokens.map(({ tag }) => tag))) {
    if (isKept({ p: tokens[start]!.spanP })) continue;
    for (let at = start; at < end; at++)
      tokens[at] = {
        ...tokens[at]!,
        tag: OUTSIDE,
        p: tokens[at]!.marginals?.[OUTSIDE],
        spanP: undefined,
      };
  }
  const spans = marks?.spans.filter(isKept) ?? [];
  const placeOf = (span: number) => spans.indexOf(marks!.spans[span]!);
  const relations = (marks?.relations ?? [])
    .map((each) => ({ ...each, from: placeOf(each.from), to: placeOf(each.to) }))
    .filter((each) => isKept(each) && each.from >= 0 && each.to >= 0);
  return {
    ...sentence,
    tokens,
    marks: marks && { ...marks, spans, relations },
    frames: frames?.map((frame) => ({ ...frame, arguments: frame.arguments.filter(isKept) })),
  };
}
