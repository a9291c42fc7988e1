import { layerFor } from '../corpus/conllu-block';
import type { WriteOptions } from '../corpus/format';
import { withRetaggedDocs } from '../corpus/doc-sentences';
import type { Losses } from '../corpus/losses';
import { marksOf } from '../corpus/marks';
import type { Sentence, TokenMarks } from '../corpus/sentence';
import { withoutOverlaps } from '../corpus/standoff';
import { docOfSentence } from '../corpus/docs';
import { iob2Of } from '../document/iob';
import { findMarks } from '../models/heads/mark';
import { aboutFormat, type OutputFormat } from '../corpus/formats';
import { withSpansClosed } from '../models/closed-spans';
import { decode, type DecodeOptions, inputOf, kBest, logProbabilities } from '../models/decode';
import { inDocuments } from '../models/document-names';
import type { Model } from '../models/model';
import { tagSentence } from '../models/tag';
import type { FileOptions } from './corpus-files';
import type { OutputPart } from './output';

/** What to work out beside the tags, and how. */
export interface TaggingExtras {
  /** With `tags`, the tags that the sentences have are pins. With `spans`, only relations are found. */
  keep?: 'tags' | 'spans';
  marginals?: boolean;
  decode?: 'viterbi' | 'posterior';
  kBest?: number;
  logProbability?: boolean;
}

interface Tagging extends TaggingExtras, Pick<WriteOptions, 'title' | 'layer'> {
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
  { info, cutter }: Model,
  format: OutputFormat | undefined,
  keep?: TaggingExtras['keep'],
): FileOptions {
  const fields = info.columns.length > 0 || (format ?? 'conll') === 'conll';
  // Spans that are kept decide where words are cut.
  const words = keep === 'spans' ? { marks: true } : { cutter };
  return { unit: info.unit, fields, keepProse: true, records: true, retags: true, ...words };
}

/** The sentences, each tagged as it is about to be written. */
export function taggedPart(
  model: Model,
  sentences: readonly Sentence[],
  options: Tagging,
): OutputPart {
  const { tags, unit } = model.info;
  const { format, title, layer = layerFor(tags) } = options;
  // Writers learn from a sample what kind of tags they are to hold.
  const tokens = tags.map((name) => ({ text: name, tag: name, p: 1 }));
  const everyTag: Sentence[] = [{ tokens, doc: sentences[0]?.doc }];
  if (model.heads) everyTag.push({ tokens, doc: docOfSentence(LINKED) });
  const losses: Losses = {};
  return {
    sentences: withRetaggedDocs(tagged(model, sentences, options), losses),
    losses,
    sample: sentences.length > 0 ? everyTag : [],
    format,
    options: { title, layer, unit },
  };
}

function* tagged(
  alone: Model,
  sentences: readonly Sentence[],
  options: Tagging,
): Generator<Sentence> {
  const { columns, tags } = alone.info;
  const { showsProbability } = aboutFormat(options.format);
  const probabilities = options.marginals ? 'all' : showsProbability ? 'best' : 'none';
  for (const [within, sentence] of inDocuments(alone, sentences)) {
    const pins = options.keep && sentence.tokens.map(({ tag }) => tag);
    const model = withSpansClosed(within, pins);
    const spans = options.keep === 'spans' ? marksOf(sentence).spans : undefined;
    const marks =
      model.heads && sentence.tokens.length > 0 && findMarks(model, sentence, { spans, pins });
    const decoding = options.decode;
    const result =
      probabilities === 'none'
        ? tagInPlace(model, sentence, { decoding, pins })
        : tagSentence(model, sentence, { probabilities, decoding, pins });
    if (result.conll && columns.includes(result.conll.tagColumn)) {
      // The last column is the model's input, not an old tag, so the new tag goes after it.
      result.conll = { ...result.conll, tagColumn: result.tokens[0]!.fields!.length + 1 };
    }
    if (options.kBest) {
      const paths = kBest(model, inputOf(model, sentence), options.kBest, pins);
      result.kBest = paths.map((path) => ({
        tags: path.tags.map((tag, at) => pins?.[at] ?? tag),
        logProbability: path.logProbability,
      }));
    }
    if (options.logProbability) {
      const path = result.tokens.map((token) => tags.indexOf(token.tag!));
      const scores = logProbabilities(model, inputOf(model, sentence), path, pins);
      result.logProbability = scores.tags;
      result.wordsLogProbability = scores.words;
    }
    // A kept tag may be one that the model lacks, and then it has no probability.
    pins?.forEach((tag, at) => {
      const token = result.tokens[at]!;
      if (tag !== undefined && tag !== token.tag)
        Object.assign(token, { tag, p: undefined, marginals: undefined });
    });
    yield marks ? withOutermost(result, marks, model) : result;
  }
}

/** The sentence with the marks, and with the tags of their outermost spans. */
function withOutermost(sentence: Sentence, marks: TokenMarks, { heads }: Model): Sentence {
  if (!heads?.spans || marks.areSpansGiven) return { ...sentence, marks };
  const tags = iob2Of(withoutOverlaps(marks.spans), sentence.tokens.length);
  const tokens = sentence.tokens.map((token, at) => {
    const tag = tags[at]!;
    return tag === token.tag ? token : { ...token, tag, p: token.marginals?.[tag] };
  });
  return { ...sentence, tokens, marks };
}

/** Nobody else holds the sentence, and a copy of its tokens costs more than tagging them. */
function tagInPlace(model: Model, sentence: Sentence, options: DecodeOptions): Sentence {
  const { tags } = decode(model, inputOf(model, sentence), options);
  sentence.tokens.forEach((token, index) => (token.tag = tags[index]));
  return sentence;
}
