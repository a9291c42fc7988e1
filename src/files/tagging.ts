// Tags the sentences of files for an output format, with one model or several.
import { suggestionsOf } from '../annotation/editing/label-file';
import type { Problem } from '../base/problem';
import { layerFor } from '../corpus/conllu-block';
import { withRetaggedDocs } from '../corpus/doc-sentences';
import { docOfSentence } from '../corpus/docs';
import type { WriteOptions } from '../corpus/format';
import { aboutFormat, type OutputFormat } from '../corpus/formats';
import type { Losses } from '../corpus/losses';
import type { Sentence } from '../corpus/sentence';
import { withoutHidden, withoutUnaskedTree } from '../corpus/write';
import type { WordList } from '../features/word-list';
import { inputOf } from '../models/decode';
import { inDocuments } from '../models/document-names';
import { type FullOptions, tagFully } from '../models/full-tagging';
import { faultsOf } from '../models/hmm/faults';
import type { Model } from '../models/model';
import type { FileOptions } from './corpus-files';
import type { OutputPart } from './output';

/** One layer of the output. */
export interface Tagger {
  name: string;
  model: Model;
  /** Terms whose matches are held as spans, whatever the model says. */
  terms?: WordList;
}

/** What to work out beside the tags, and how. */
export interface TaggingExtras extends Pick<
  FullOptions,
  'keep' | 'kBest' | 'logProbability' | 'minP'
> {
  marginals?: boolean;
  decode?: FullOptions['decoding'];
}

interface Tagging extends TaggingExtras, Pick<WriteOptions, 'title' | 'layer' | 'namesFiles'> {
  format: OutputFormat;
}

const LINKED: Sentence = {
  tokens: [{ text: 'a' }, { text: 'b' }],
  marks: {
    spans: [0, 1].map((start) => ({ start, end: start + 1, type: 'span' })),
    relations: [{ from: 0, to: 1, label: 'relation' }],
  },
};

/** How to read files that the model is to tag for this format, or for their own. */
export function readingFor(
  model: Model,
  format: OutputFormat | undefined,
  keep?: TaggingExtras['keep'],
): FileOptions {
  const { info, cutter } = model;
  const fields = info.columns.length > 0 || (format ?? 'conll') === 'conll';
  // Spans that are kept decide where words are cut.
  const words = keep === 'spans' ? { marks: true } : { cutter };
  const wholeProse = !!format && !!aboutFormat(format).writeDocs;
  const locate =
    format === 'entities' || (model.normalisation === 'joint' && !info.report.calibrated);
  return {
    unit: info.unit,
    fields,
    keepProse: true,
    records: true,
    retags: true,
    wholeProse,
    locate,
    ...words,
  };
}

/** The sentences, each tagged as it is about to be written. The first tagger's tags are their own. */
export function taggedPart(
  taggers: readonly Tagger[],
  sentences: readonly Sentence[],
  options: Tagging,
): OutputPart {
  const [{ model }, ...further] = taggers as [Tagger, ...Tagger[]];
  const { tags, unit } = model.info;
  const { format, title, namesFiles, layer = layerFor(tags) } = options;
  const layers = further.map(({ name, model: own }) => ({
    name,
    layer: layerFor(own.info.tags),
    tokens: [],
  }));
  // Writers learn from a sample what kind of tags they are to hold.
  const tokens = tags.map((name) => ({ text: name, tag: name, p: 1 }));
  const everyTag: Sentence[] = [{ tokens, layers, doc: sentences[0]?.doc }];
  if (model.heads) everyTag.push({ tokens, doc: docOfSentence(LINKED) });
  const losses: Losses = {};

  function* layered(): Generator<Sentence> {
    const copies = () =>
      sentences.map((each) => ({ ...each, tokens: each.tokens.map((token) => ({ ...token })) }));
    const others = further.map((each) => tagged(each, copies(), { ...options, keep: undefined }));
    for (let sentence of tagged(taggers[0]!, sentences, options)) {
      const found = others.map((each) => each.next().value as Sentence);
      if (found.length > 0) {
        const { syntax, frames } = [sentence, ...found].find((each) => each.syntax) ?? sentence;
        sentence = {
          ...sentence,
          syntax,
          frames,
          layers: layers.map((each, at) => ({ ...each, tokens: found[at]!.tokens })),
        };
      }
      sentence = withoutUnaskedTree(sentence, format);
      yield sentence.doc ? withoutHidden(sentence) : sentence;
    }
  }
  return {
    sentences: withRetaggedDocs(layered(), losses),
    losses,
    sample: sentences.length > 0 ? everyTag : [],
    format,
    options: { title, layer, unit, namesFiles },
  };
}

function* tagged(
  { model, terms }: Tagger,
  sentences: readonly Sentence[],
  options: Tagging,
): Generator<Sentence> {
  const { keep, marginals, minP, format } = options;
  const { showsProbability, writeDocs } = aboutFormat(format);
  const spanChances =
    minP !== undefined || format === 'entities' || !!(writeDocs && showsProbability);
  const probabilities = marginals ? 'all' : showsProbability || spanChances ? 'best' : 'none';
  const how: FullOptions = { ...options, decoding: options.decode, probabilities, spanChances };
  for (const [within, sentence] of inDocuments(model, sentences)) {
    let pins = keep && keep !== 'predicates' ? sentence.tokens.map(({ tag }) => tag) : undefined;
    if (terms)
      pins = [
        ...suggestionsOf(
          terms,
          inputOf(model, sentence).words,
          pins ?? [],
          model.info.scheme === 'iob2',
        ),
      ];
    yield tagFully(within, sentence, pins ? { ...how, pins } : how);
  }
}

/** What an unsmoothed HMM cannot explain in the sentences. */
export const hmmProblemsIn = (model: Model, sentences: readonly Sentence[]): Problem[] =>
  model.normalisation !== 'joint'
    ? []
    : sentences.flatMap((sentence) =>
        faultsOf(model, inputOf(model, sentence)).map(({ word, cause }) => {
          const { line = 1, column = 1 } = sentence.tokens[word]!;
          return { file: sentence.file ?? '', line, column, cause, isWarning: true };
        }),
      );
