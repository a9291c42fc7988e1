// Learns all layers of a treebank: a tagger of parts of speech with its cutter, and a parser on its tags.
import { sum } from '../base/numbers';
import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';
import { syntaxOf } from '../corpus/treebank';
import { bestTree, treeMarginals } from '../lattice/trees';
import { decode, inputOf } from '../models/decode';
import { type Model, withReport } from '../models/model';
import { openModel } from '../models/open';
import { needsTags, OptionError, type TrainingOptions } from '../models/options';
import { withParts } from '../models/parameters';
import { learnSyntax, type SyntaxRecipe, type TreeExample } from '../models/syntax/learn';
import { LONGEST_PARSED, Parser } from '../models/syntax/parser';
import { storeSyntax } from '../models/syntax/stored';
import { TreeTally } from './evaluate-syntax';
import { copyKeyOf, countTokens, crossValidation, hasTags, holdOut } from './split';
import { trainModel, type TrainingContext } from './train';

/** The value of `--layer` that asks for all layers of a treebank. */
export const ALL_LAYERS = 'all';

const FOLDS = 4;
const [FEWEST_TO_HOLD_OUT, HELD_OUT_SHARE, MOST_HELD_OUT_WORDS] = [20, 0.1, 2500];
/** A treebank of fewer words is learned a second time, with those that were held out. */
const MOST_WORDS_TWICE = 15_000;
/** A small treebank is read more often, up to so many words in all. */
const WORDS_READ = 600_000;

function recipeFor(words: number, inputs: number): SyntaxRecipe {
  return {
    shape: { inputs, embedding: 64, width: 128, layers: 2 },
    dropout: { features: 0.25, vectors: 0.2, states: 0.25 },
    leastCount: 2,
    epochs: Math.max(8, Math.min(40, Math.round(WORDS_READ / words))),
    rowsAtOnce: Math.min(250, Math.ceil(words / 10)),
    rate: 0.005,
    decay: 0.05,
  };
}

/**
 * Predicted tags for a corpus. Each sentence is tagged by a model that has not seen it, so that the
 * parser meets real mistakes.
 */
function jackknifed(sentences: readonly Sentence[], seed: number, onFold: (done: number) => void) {
  const tags = new Map<Sentence, string[]>();
  crossValidation(sentences, FOLDS, seed, copyKeyOf).forEach(({ training, heldOut }, fold) => {
    onFold(fold / FOLDS);
    const tagger = trainModel(training, { seed, heldOut: 0 });
    for (const each of heldOut) tags.set(each, decode(tagger, inputOf(tagger, each)).tags);
  });
  return tags;
}

/** The temperature at which the parser expects to get as many heads wrong as it does. */
export function fitArcTemperature(parser: Parser, examples: readonly TreeExample[]): number {
  const cases = examples.map(({ words, tags, gold }) => {
    const scores = parser.arcScores(words, tags);
    return { scores, gold, heads: bestTree(scores, words.length) };
  });
  const overconfidenceAt = (temperature: number) =>
    sum(
      cases.flatMap(({ scores, gold, heads }) => {
        const { marginals } = treeMarginals(
          scores.map((score) => score / temperature),
          gold.length,
        );
        return gold.map(({ head }, word) => {
          const chosen = heads[word]!;
          return head === undefined
            ? 0
            : marginals[word * gold.length + chosen]! - Number(head === chosen);
        });
      }),
    );
  let [low, high] = [0.5, 8];
  while (high / low > 1.02) {
    const middle = Math.sqrt(low * high);
    if (overconfidenceAt(middle) > 0) low = middle;
    else high = middle;
  }
  return Number(high.toPrecision(3));
}

/** Trains a tagger and a parser, on CoNLL-U sentences whose tags are their parts of speech. */
export function trainAllLayers(
  sentences: readonly Sentence[],
  options: TrainingOptions,
  context: TrainingContext,
): Model {
  if (!needsTags(options.algorithm ?? 'crf'))
    throw new OptionError('algorithm', 'must be one that learns from tags, to learn all layers');
  const isUsable = (each: Sentence) =>
    hasTags(each) &&
    each.tokens.length <= LONGEST_PARSED &&
    !!syntaxOf(each)?.some(({ head, lemma }) => (head ?? lemma) !== undefined);
  const [usable, { seed = 1 }] = [sentences.filter(isUsable), options];
  if (usable.length === 0)
    throw new InputError(
      'To learn all layers, the corpus must be CoNLL-U with UPOS, and with HEAD or LEMMA.',
    );
  const stage =
    (from: number, to: number, message?: string) =>
    (done: number, own = '') =>
      context.onProgress?.(from + done * (to - from), message ?? own);

  const tagger = trainModel(sentences, options, { ...context, onProgress: stage(0, 0.1) });
  const { encoder } = tagger;
  const guessed = jackknifed(usable, seed, stage(0.1, 0.2, 'Tagging for the parser'));
  const exampleOf = (sentence: Sentence): TreeExample => {
    const input = inputOf(tagger, sentence);
    const tags = guessed.get(sentence) ?? decode(tagger, input).tags;
    return {
      words: input.words,
      tags,
      gold: syntaxOf(sentence)!,
      vectors: encoder?.vectorsOf(input.words),
    };
  };
  const words = countTokens(usable);
  const usual =
    usable.length < FEWEST_TO_HOLD_OUT ? 0 : Math.min(HELD_OUT_SHARE, MOST_HELD_OUT_WORDS / words);
  const { training, heldOut } = context.dev
    ? { training: usable, heldOut: context.dev.filter(isUsable) }
    : holdOut(usable, options.heldOut ?? usual, seed);
  const isTwice = training.length < usable.length && words <= MOST_WORDS_TWICE;
  const learn = (from: readonly Sentence[], start: number, end: number) =>
    learnSyntax(from.map(exampleOf), recipeFor(words, encoder?.vectorSize ?? 0), {
      random: new Random(seed),
      onProgress: stage(start, end, 'Learning trees and lemmas'),
    });

  const trial = learn(training, 0.2, isTwice ? 0.6 : 1);
  const [parser, tested] = [
    new Parser(trial.settings, trial.network, trial.lexicon, encoder),
    heldOut.map(exampleOf),
  ];
  if (tested.length > 0) trial.settings.temperature = fitArcTemperature(parser, tested);
  const tally = new TreeTally();
  for (const each of tested) tally.add(each.gold, parser.parse(each.words, each.tags));
  const final = isTwice ? learn(usable, 0.6, 1) : trial;
  final.settings.temperature = trial.settings.temperature;

  const model = openModel(
    { ...tagger.info, parses: 'trees' },
    withParts(tagger.parameters, storeSyntax(final)),
    encoder,
  );
  const scores = tagger.info.report.heldOut;
  return scores ? withReport(model, { heldOut: { ...scores, syntax: tally.scores() } }) : model;
}
