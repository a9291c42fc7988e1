import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { sum } from '../../base/numbers';
import type { OutputFormat } from '../../corpus/formats';
import { copyBratSettings, type OutputPart } from '../../files/output';
import { addInputOptions, streamInput, type InputFlags } from '../input';
import { addOutputOptions, isFolderPath, toOption, writeOutput, type OutputFlags } from '../output';
import { printError } from '../streams';

type Flags = InputFlags & OutputFlags & { to: OutputFormat; split?: 'sentences' };

/** A writer learns from the first records which keys and names all of them need. */
const SAMPLED_TOKENS = 100_000;

export function define(command: Command): void {
  command
    .description('write corpora in another format')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .addOption(toOption('the format to write').makeOptionMandatory())
    .addOption(
      new Option('--split <unit>', 'write each sentence by itself, without its record').choices([
        'sentences',
      ]),
    );
  addInputOptions(addOutputOptions(command)).action(async (files: string[], flags: Flags) => {
    const parts = converted(files, flags);
    await writeOutput(isFolderPath(flags.out) ? parts : withLongSample(parts), flags);
    if (flags.to !== 'brat' || flags.out === undefined) return;
    const copied = await copyBratSettings(files, flags.out);
    if (copied.length > 0 && !flags.quiet) printError(`Copied ${copied.join(', ')}.`);
  });
}

async function* converted(files: readonly string[], flags: Flags): AsyncGenerator<OutputPart> {
  const { to, layer, split } = flags;
  // Choosing a layer asks for words and those tags; otherwise CoNLL keeps all its columns.
  const fields = to === 'conll' && layer === undefined;
  const reading = { fields, records: !split, locate: to === 'entities' };
  for await (const { sentences, file, name, detected } of streamInput(files, flags, reading)) {
    const namesOutputLayer = detected.format !== 'conllu' && isConlluLayer(layer);
    const options = {
      title: basename(files.length === 1 ? files[0]! : file),
      layer: namesOutputLayer ? layer : undefined,
      unit: detected.format === 'lines' ? 'line' : 'token',
    } as const;
    yield { sentences, sample: sentences, format: to, options, source: { file, name } };
  }
}

/** Holds back the first parts while they are of records, and gives them as one. */
async function* withLongSample(parts: AsyncIterable<OutputPart>): AsyncGenerator<OutputPart> {
  let held: OutputPart[] | undefined = [];
  let tokens = 0;
  const joined = (all: readonly OutputPart[]) => {
    const sentences = all.flatMap(({ sample }) => sample);
    return {
      ...(all.find(({ sample }) => sample.length > 0) ?? all[0]!),
      sentences,
      sample: sentences,
    };
  };
  for await (const part of parts) {
    if (!held) {
      yield part;
      continue;
    }
    held.push(part);
    tokens += sum(part.sample.map((sentence) => sentence.tokens.length + 1));
    if (tokens < SAMPLED_TOKENS && part.sample.every(({ doc }) => doc)) continue;
    yield joined(held);
    held = undefined;
  }
  if (held?.length) yield joined(held);
}

const isConlluLayer = (layer: Flags['layer']) =>
  /^(?:upos|xpos|feats|ner|misc:.+)$/.test(`${layer ?? ''}`);
