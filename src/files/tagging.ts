import { layerFor } from '../corpus/conllu-block';
import type { WriteOptions } from '../corpus/format';
import { withRetaggedDocs } from '../corpus/doc-sentences';
import type { Losses } from '../corpus/losses';
import type { Sentence } from '../corpus/sentence';
import { aboutFormat, type OutputFormat } from '../corpus/formats';
import { decode, inputOf, kBest, logProbabilities } from '../models/decode';
import { inDocuments } from '../models/document-names';
import type { Model } from '../models/model';
import { tagSentence } from '../models/tag';
import type { FileOptions } from './corpus-files';
import type { OutputPart } from './output';

/** What to work out beside the tags, and how. */
export interface TaggingExtras {
  marginals?: boolean;
  decode?: 'viterbi' | 'posterior';
  kBest?: number;
  logProbability?: boolean;
}

interface Tagging extends TaggingExtras, Pick<WriteOptions, 'title' | 'layer'> {
  format: OutputFormat;
}

/** How to read files that the model is to tag for this format, or for their own. */
export function readingFor({ info, cutter }: Model, format: OutputFormat | undefined): FileOptions {
  const fields = info.columns.length > 0 || (format ?? 'conll') === 'conll';
  return { unit: info.unit, fields, keepProse: true, records: true, retags: true, cutter };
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
  const everyTag = [{ tokens, doc: sentences[0]?.doc }];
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
  for (const [model, sentence] of inDocuments(alone, sentences)) {
    const decoding = options.decode;
    const result =
      probabilities === 'none'
        ? tagInPlace(model, sentence, decoding)
        : tagSentence(model, sentence, { probabilities, decoding });
    if (result.conll && columns.includes(result.conll.tagColumn)) {
      // The last column is the model's input, not an old tag, so the new tag goes after it.
      result.conll = { ...result.conll, tagColumn: result.tokens[0]!.fields!.length + 1 };
    }
    if (options.kBest) {
      const paths = kBest(model, inputOf(model, sentence), options.kBest);
      result.kBest = paths.map((path) => ({
        tags: path.tags,
        logProbability: path.logProbability,
      }));
    }
    if (options.logProbability) {
      const path = result.tokens.map((token) => tags.indexOf(token.tag!));
      const scores = logProbabilities(model, inputOf(model, sentence), path);
      result.logProbability = scores.tags;
      result.wordsLogProbability = scores.words;
    }
    yield result;
  }
}

/** Nobody else holds the sentence, and a copy of its tokens costs more than tagging them. */
function tagInPlace(model: Model, sentence: Sentence, decoding: Tagging['decode']): Sentence {
  const { tags } = decode(model, inputOf(model, sentence), { decoding });
  sentence.tokens.forEach((token, index) => (token.tag = tags[index]));
  return sentence;
}
