import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError } from '../../base/problem';
import { layerFor } from '../../corpus/conllu-block';
import { isProse, type Detected } from '../../corpus/options';
import type { Sentence } from '../../corpus/sentence';
import type { OutputFormat } from '../../corpus/write';
import { loadModelFile } from '../../files/models';
import { decode, inputOf, kBest, logProbabilities } from '../../models/decode';
import type { Model, ModelInfo } from '../../models/model';
import { tagSentence } from '../../models/tag';
import { wholeNumber } from '../arguments';
import { addInputOptions, streamInput, type InputFlags } from '../input';
import {
  addOutputOptions,
  toOption,
  writeOutput,
  type OutputFlags,
  type OutputPart,
} from '../output';

interface Flags extends InputFlags, OutputFlags {
  model: string;
  marginals?: boolean;
  decode?: 'viterbi' | 'posterior';
  kBest?: number;
  logProbability?: boolean;
}

const MAX_PATHS = 1000;
const SHOWS_PROBABILITY: readonly OutputFormat[] = ['json', 'csv', 'tsv', 'html'];

export function define(command: Command): void {
  command
    .description('tag text, or tag a corpus anew')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option('-m, --model <name|path>', 'en-upos, en-xpos, en-ner or a model file', 'en-upos')
    .addOption(toOption("the format to write; by default slash for text, and a corpus's own"))
    .option('--marginals', "add every tag's probability to each token (JSON)")
    .option('--k-best <n>', 'add the n best tag sequences (JSON)', wholeNumber(1, MAX_PATHS))
    .option('--log-probability', "add the sentence's log-probability (JSON)")
    .addOption(
      new Option('--decode <method>', "the best sequence, or each token's best tag").choices([
        'viterbi',
        'posterior',
      ]),
    );
  addInputOptions(addOutputOptions(command)).action(tag);
}

async function tag(files: string[], given: Flags): Promise<void> {
  const needsJson = given.marginals ?? given.kBest ?? given.logProbability;
  if (needsJson && (given.to ?? 'json') !== 'json') {
    throw new UsageError('--marginals, --k-best and --log-probability need --to json');
  }
  const flags: Flags = needsJson ? { ...given, to: 'json' } : given;
  await writeOutput(taggedParts(await loadModelFile(flags.model), files, flags), flags);
}

async function* taggedParts(
  model: Model,
  files: string[],
  flags: Flags,
): AsyncGenerator<OutputPart> {
  const { info } = model;
  const { unit, columns } = info;
  const fields = columns.length > 0 || (flags.to ?? 'conll') === 'conll';
  // Writers learn from a sample what kind of tags they are to hold.
  const everyTag = [{ tokens: info.tags.map((name) => ({ text: name, tag: name, p: 1 })) }];
  let format = flags.to;
  for await (const batch of streamInput(files, flags, { unit, fields, keepProse: true })) {
    if (batch.sentences.length > 0) format ??= formatFor(batch.detected, info);
    const isConllu = batch.detected.format === 'conllu';
    const layer = (isConllu ? flags.layer : undefined) ?? layerFor(info.tags);
    yield {
      sentences: tagged(model, batch.sentences, { ...flags, to: format }),
      sample: batch.sentences.length > 0 ? everyTag : [],
      format: format ?? 'slash',
      options: { title: basename(files.length === 1 ? files[0]! : batch.file), layer, unit },
    };
  }
}

function formatFor({ format }: Detected, { unit }: ModelInfo): OutputFormat {
  if (isProse(format)) return unit === 'line' ? 'lines' : 'slash';
  // brat is a pair of files, which standard output cannot hold.
  return format === 'brat' ? 'spans' : format;
}

function* tagged(model: Model, sentences: readonly Sentence[], flags: Flags): Generator<Sentence> {
  const { columns, tags } = model.info;
  const showsProbability = flags.to !== undefined && SHOWS_PROBABILITY.includes(flags.to);
  const probabilities = flags.marginals ? 'all' : showsProbability ? 'best' : 'none';
  for (const sentence of sentences) {
    const decoding = flags.decode;
    const result =
      probabilities === 'none'
        ? tagInPlace(model, sentence, decoding)
        : tagSentence(model, sentence, { probabilities, decoding });
    if (result.conll && columns.includes(result.conll.tagColumn)) {
      // The last column is the model's input, not an old tag, so the new tag goes after it.
      result.conll = { ...result.conll, tagColumn: result.tokens[0]!.fields!.length + 1 };
    }
    if (flags.kBest) {
      const paths = kBest(model, inputOf(model, sentence), flags.kBest);
      result.kBest = paths.map((path) => ({
        tags: path.tags,
        logProbability: path.logProbability,
      }));
    }
    if (flags.logProbability) {
      const path = result.tokens.map((token) => tags.indexOf(token.tag!));
      const scores = logProbabilities(model, inputOf(model, sentence), path);
      result.logProbability = scores.tags;
      result.wordsLogProbability = scores.words;
    }
    yield result;
  }
}

/** Nobody else holds the sentence, and a copy of its tokens costs more than tagging them. */
function tagInPlace(model: Model, sentence: Sentence, decoding: Flags['decode']): Sentence {
  const { tags } = decode(model, inputOf(model, sentence), { decoding });
  sentence.tokens.forEach((token, index) => (token.tag = tags[index]));
  return sentence;
}
