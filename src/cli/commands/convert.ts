import { basename } from 'node:path';
import type { Command } from 'commander';
import type { OutputFormat } from '../../corpus/formats';
import type { OutputPart } from '../../files/output';
import { addInputOptions, streamInput, type InputFlags } from '../input';
import { addOutputOptions, toOption, writeOutput, type OutputFlags } from '../output';

type Flags = InputFlags & OutputFlags & { to: OutputFormat };

export function define(command: Command): void {
  command
    .description('write corpora in another format')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .addOption(toOption('the format to write').makeOptionMandatory());
  addInputOptions(addOutputOptions(command)).action((files: string[], flags: Flags) =>
    writeOutput(converted(files, flags), flags),
  );
}

async function* converted(files: readonly string[], flags: Flags): AsyncGenerator<OutputPart> {
  const { to, layer } = flags;
  // Choosing a layer asks for words and those tags; otherwise CoNLL keeps all its columns.
  const fields = to === 'conll' && layer === undefined;
  for await (const { sentences, file, detected } of streamInput(files, flags, { fields })) {
    const namesOutputLayer = detected.format !== 'conllu' && isConlluLayer(layer);
    const options = {
      title: basename(files.length === 1 ? files[0]! : file),
      layer: namesOutputLayer ? layer : undefined,
      unit: detected.format === 'lines' ? 'line' : 'token',
    } as const;
    yield { sentences, sample: sentences, format: to, options };
  }
}

const isConlluLayer = (layer: Flags['layer']) =>
  /^(?:upos|xpos|feats|ner|misc:.+)$/.test(`${layer ?? ''}`);
