import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { amount, fileSize } from '../../base/amount';
import { modelPathOf } from '../../files/models';
import type { ModelInfo } from '../../models/model';
import { calibrationOf, cuttingOf, sequenceOf } from '../../views/report/wording';
import { MODEL_HELP } from '../arguments';
import { encoderOption, openModel } from '../model';
import { print } from '../streams';
import { learningCurveTable, ownScoresOf } from './learning/scores';
import { jsonLine, table } from './learning/table';

const LINE_LENGTH = 66;
const SOURCES_SHOWN = 10;

export function define(command: Command): void {
  command
    .description('say what a model is and how it was trained')
    .argument('<name|path>', MODEL_HELP)
    .option('--json', 'print all that the model records as JSON')
    .addOption(encoderOption())
    .action(async (name: string, { json, encoder }: { json?: boolean; encoder?: string }) => {
      const { info } = await openModel({ model: name, encoder });
      const { size } = await stat(modelPathOf(name));
      await print(json ? jsonLine(info) : describe(name, size, info));
    });
}

function describe(name: string, size: number, info: ModelInfo): string {
  const { tags, report, columns } = info;
  const options = Object.entries(info.options)
    .filter(([option]) => option !== 'algorithm')
    .map(
      ([option, value]) => `${option}=${Array.isArray(value) ? value.join(', ') : String(value)}`,
    );
  const kind = info.induced ? 'induced tag' : info.unit === 'line' ? 'line tag' : 'tag';
  const spans = info.scheme === 'iob2' ? ' that mark spans (IOB2)' : '';
  const facts: Record<string, string[]> = {
    Model: [`${name}, ${fileSize(size)}`],
    Description: wrapped(info.description),
    Algorithm: [info.algorithm],
    Tags: [amount(tags.length, kind) + spans, ...wrapped(tags.join(' '))],
    Encoder: info.encoder
      ? [`${info.encoder.name}, SHA-256 ${info.encoder.checksum.slice(0, 16)}…`]
      : [],
    Layer: wrapped(info.layer),
    Input: columns.length > 0 ? [`the word and column ${columns.join(', ')}`] : [],
    'Cuts text': info.cuts ? wrapped(cuttingOf(info)) : [],
    Options: wrapped(options.join(' ')),
    'Trained on': sourcesOf(info),
    Passes: report.curve.length > 0 ? [String(report.curve.at(-1)!.epoch)] : [],
    Probabilities: wrapped(calibrationOf(info)),
    Licence: wrapped(info.licence),
  };
  const rows = Object.entries(facts).flatMap(([label, lines]) =>
    lines.map((line, index) => [index === 0 ? label : '', line]),
  );
  const scores = ownScoresOf(report, info.unit);
  return [
    table('ll', rows),
    ...(scores ? [scores] : []),
    ...(report.learningCurve ? [learningCurveTable(report.learningCurve)] : []),
  ].join('\n');
}

function sourcesOf({ sources, unit }: ModelInfo): string[] {
  const lines = sources
    .slice(0, SOURCES_SHOWN)
    .map(
      ({ name, sentences, tokens }) =>
        `${name}: ${amount(sentences, sequenceOf(unit))}, ${amount(tokens, unit)}`,
    );
  const rest = sources.length - lines.length;
  return rest > 0 ? [...lines, `and ${rest} more`] : lines;
}

function wrapped(text = ''): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < LINE_LENGTH)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
