// Tasks on sentences, in the first of the layers. Those of one sentence give nothing if the model
// reads columns that it lacks.
import { spanChances, wordChances } from '../../suggest/choices';
import { retagInSpan, unconfirm } from '../../annotation/editing/corrections';
import type { Range } from '../../base/range';
import type { Steps } from '../../base/steps';
import { csvFile } from '../../corpus/tables/csv-cells';
import { decode, inputOf, type Pins } from '../../models/decode';
import type { Span } from '../../document/iob';
import { findMarks } from '../../models/heads/mark';
import { heatMapOf } from '../../views/heat-map';
import { explain } from '../../views/inspector/explanation';
import { formatMarginals } from '../../views/inspector/marginals-file';
import { sideBySide } from '../../views/inspector/side-by-side';
import { trellisViewOf } from '../../views/inspector/trellis-view';
import type { Measure } from '../../views/inspector/cell-arithmetic';
import {
  analyse,
  type Analysis,
  type Layer,
  type Tagging,
  tagSentence,
} from '../../views/tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { faultsOf, impossibilityOf } from '../../models/hmm/faults';
import { type Tree, treeOf, type TreeQuestion } from '../../suggest/trees';
import { trellisTables } from '../../views/inspector/trellis-tables';
import { capitalised } from '../../views/report/wording';
import { reportToken } from '../../views/token-report';
import type { PassageText, SentSentence, TagInput } from '../sent';
import { inPassage } from './in-passage';

function* tag(
  [own]: Layer[],
  { sentences, passage }: { sentences: TagInput[]; passage?: PassageText },
): Steps<Tagging[]> {
  const layer = yield* inPassage(own!, passage);
  const taggings: Tagging[] = [];
  for (const { words, fields, pins } of sentences) {
    if (taggings.length > 0) yield;
    const tokens = words.map((text, i) => ({ text, start: 0, end: 0, fields: fields?.[i] }));
    taggings.push(
      tagSentence({ offset: 0, tokens, pins: pins && new Map([[layer.id, pins]]) }, layer),
    );
  }
  return taggings;
}

/** Makes a task of a view of a decoded sentence. */
function ofAnalysis<Options, View>(
  view: (sentence: PlacedSentence, layer: Layer, analysis: Analysis, options: Options) => View,
) {
  return function* ([own]: Layer[], input: SentSentence & Options): Steps<View | undefined> {
    const layer = yield* inPassage(own!, input.passage);
    const analysis = analyse(input.sentence, layer);
    return analysis && view(input.sentence, layer, analysis, input);
  };
}

interface AtToken {
  index: number;
}

const report = ofAnalysis((sentence, layer, analysis, { index }: AtToken) => {
  const [{ model }, own] = [
    analysis,
    reportToken(analysis, layer, index, sentence.tokens[index]!.text),
  ];
  const input = inputOf(model, sentence);
  const fault =
    impossibilityOf(model, input) ?? faultsOf(model, input).find(({ word }) => word === index);
  return fault ? { ...own, explanation: `${capitalised(fault.cause)}.` } : own;
});

/** The best path, and one token's marginal for each of the model's tags. */
const odds = ofAnalysis((_sentence, _layer, { model, tags, marginals }, { index }: AtToken) => ({
  tags,
  row: model.info.tags.map((tag, t, all) => ({ tag, p: marginals[index * all.length + t]! })),
}));

const heatMap = ofAnalysis((sentence, layer, analysis, at: AtToken & { written?: Pins }) =>
  heatMapOf(sentence, layer, analysis, at.index, at.written),
);

const trellis = ofAnalysis((sentence, layer, analysis, at: AtToken & { measure: Measure }) =>
  trellisViewOf(sentence, layer, analysis, { cursor: at.index, measure: at.measure }),
);

const why = ofAnalysis((sentence, layer, analysis, at: AtToken & { rival?: string }) =>
  explain(sentence, layer, analysis, at.index, at.rival),
);

const marginalsFile = ofAnalysis(
  (sentence, { id }, analysis, as: { format: 'csv' | 'json' | 'tables' }) =>
    as.format === 'tables'
      ? csvFile(
          trellisTables(analysis.model, inputOf(analysis.model, sentence), sentence.pins?.get(id)),
        )
      : formatMarginals(sentence, analysis, as.format),
);

function* compare([first, second]: Layer[], { sentence, passage, index }: SentSentence & AtToken) {
  const layers = [yield* inPassage(first!, passage), yield* inPassage(second!, passage)] as const;
  return sideBySide(sentence, layers, index);
}

/** The chance of each label for a run of words, as if they were not confirmed. */
function* chances(
  [own]: Layer[],
  input: SentSentence & { pins: Pins; range: Range; labels: readonly string[] },
): Steps<number[] | undefined> {
  const { sentence, passage, pins, range, labels } = input;
  const { model, tagSet } = yield* inPassage(own!, passage);
  if (model?.info.columns.length !== 0) return undefined;
  const words = inputOf(model, sentence);
  if (tagSet.kind !== 'spans') {
    const isOneWord = range.end - range.start === 1;
    return isOneWord ? wordChances(model, words, pins, range.start, labels) : undefined;
  }
  const letGo = unconfirm(pins, range, true);
  const others = pins.map((pin, i) => (letGo.has(i) ? undefined : pin));
  return spanChances(model, words, others, range, labels);
}

/** What giving one word of a span layer a tag changes. */
function* retagSpan(
  [own]: Layer[],
  input: SentSentence & AtToken & { pins: Pins; shown: Pins; tag: string },
) {
  const { sentence, passage, index, tag } = input;
  const { model } = yield* inPassage(own!, passage);
  const canPredict = model?.info.columns.length === 0 && model.info.tags.includes(tag);
  const predict = (pins: Pins) =>
    canPredict ? decode(model, inputOf(model, sentence), { pins }).tags : pins;
  return retagInSpan(input, index, tag, predict);
}

function relations(
  [layer]: Layer[],
  { words, ...given }: { words: string[]; spans: Span[]; least: number },
) {
  return findMarks(layer!.model!, { tokens: words.map((text) => ({ text })) }, given).relations;
}

const spans = ([layer]: Layer[], words: string[]) =>
  findMarks(layer!.model!, { tokens: words.map((text) => ({ text })) }).spans;

function* trees([layer]: Layer[], questions: TreeQuestion[]): Steps<Tree[]> {
  const found: Tree[] = [];
  for (const question of questions) {
    if (found.length > 0) yield;
    found.push(treeOf(layer!.model!, question));
  }
  return found;
}

export const SENTENCE_TASKS = {
  trees,
  relations,
  spans,
  tag,
  report,
  odds,
  heatMap,
  trellis,
  why,
  marginalsFile,
  compare,
  chances,
  retagSpan,
};
