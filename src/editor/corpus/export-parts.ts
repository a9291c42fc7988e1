import type * as vscode from 'vscode';
import { Slices } from '../../base/slices';
import { aboutFormat, type OutputFormat } from '../../corpus/formats';
import type { Losses } from '../../corpus/losses';
import type { ReadOptions } from '../../corpus/options';
import { CorpusReader } from '../../corpus/read';
import type { Sentence } from '../../corpus/sentence';
import { withoutUnaskedTree } from '../../corpus/write';
import type { Tree } from '../../suggest/trees';
import { withWholeOffsets } from '../../text/shares';
import { textOf } from '../documents/document-text';
import { piecesOf, stretchesOf } from '../documents/pieces';
import type { TaggedDocument } from '../../open-text/tagged-document';
import { parsingLayerOf, treesOf } from '../../open-text/trees';
import type { Engine } from '../../workers/engine';
import type { HostLayer } from '../../open-text/host-layer';
import { withTagging } from '../../open-text/corpus/export-writer';

/** Characters of prose that are tagged in one step. */
const STEP_LENGTH = 4096;

/** Some of the sentences to export, each once for every layer. */
export interface ExportPart {
  sentences: Sentence[][];
  /** Sentences left out because of a problem. */
  skipped: number;
  /** What a corpus has besides tags in this part of the file, selected or not. */
  losses?: Losses;
  /** How much is done, from 0 to 1. */
  fraction: number;
}

interface Exporting {
  engine: Engine;
  signal: AbortSignal;
  format: OutputFormat;
}

/** The layer whose trees are exported; none if the format has no place for trees. */
const parserFor = (layers: readonly HostLayer[], format: OutputFormat) =>
  aboutFormat(format).holds?.some((kind) => kind === 'parses' || kind === 'frames')
    ? parsingLayerOf(layers)
    : undefined;

function withTree(sentence: Sentence, { words, frames }: Tree, format: OutputFormat): Sentence {
  const syntax = words.map(({ p = 1, ...word }) => ({ ...word, p }));
  return withoutUnaskedTree({ ...sentence, syntax, frames }, format);
}

/** The words in the range, with the tags that they have in their whole sentences. */
export async function* proseParts(
  document: vscode.TextDocument,
  range: vscode.Range,
  tagged: TaggedDocument,
  layers: readonly HostLayer[],
  { engine, signal, format }: Exporting,
): AsyncGenerator<ExportPart> {
  const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const slices = new Slices();
  while (!tagged.prepare(from)) await slices.breathe();
  const isOfLines = layers[0]!.tagSet.kind === 'lines';
  let lastStart = -1;
  for await (const { start, end } of stretchesOf(document, { start: from, end: to }, STEP_LENGTH)) {
    const found = tagged.sentencesIn(start, end, layers[0]).flatMap((placed) => {
      const { offset } = placed;
      if (offset + placed.tokens[0]!.start <= lastStart) return [];
      const startsDocument = lastStart < 0;
      const tokens = withWholeOffsets(placed.tokens).map((token) => {
        const [start, end] = [offset + token.start, offset + token.end];
        // Blank lines show no tag, but belong in a document of lines.
        const hidden = (token.hidden && !isOfLines) || end <= from || start >= to;
        return { text: token.text, start, end, hidden, multiword: token.multiword };
      });
      if (tokens.every(({ hidden }) => hidden)) return [];
      lastStart = tokens[0]!.start;
      return { placed, sentence: { tokens, startsDocument } };
    });
    const placed = found.map((each) => each.placed);
    const taggings = await Promise.all(
      layers.map((layer) => tagged.taggings(placed, layer, { priority: 'background', signal })),
    );
    const parser = parserFor(layers, format);
    const trees = await treesOf(engine, parser ? placed : [], parser, {
      priority: 'background',
      signal,
    });
    const sentences = found.map(({ sentence }, i) =>
      taggings.map((ofLayer, at) =>
        withTagging(
          layers[at] === parser ? withTree(sentence, trees[i]!, format) : sentence,
          ofLayer[i]!,
        ),
      ),
    );
    yield { sentences, skipped: 0, fraction: (end - from) / (to - from || 1) };
  }
}

/** The whole sentences that the range touches, with the file's tags or else those of the layers. */
export async function* corpusParts(
  document: vscode.TextDocument,
  range: vscode.Range,
  options: ReadOptions,
  layers: readonly HostLayer[],
  { engine, signal, format }: Exporting,
): AsyncGenerator<ExportPart> {
  const reader = new CorpusReader(options);
  const { length } = textOf(document);
  const firstLine = range.start.line + 1;
  const lastLine = range.end.line + (range.end.character > 0 ? 1 : 0);
  const isInRange = ({ tokens }: Sentence) =>
    (tokens[0]!.line ?? firstLine) <= lastLine && (tokens.at(-1)!.line ?? firstLine) >= firstLine;
  for await (const { text, end, last } of piecesOf(document)) {
    const batch = reader.push(text, last);
    if (!batch) continue;
    const read = batch.sentences.filter(isInRange);
    const taggings = await Promise.all(
      layers.map((layer) => {
        const sentences = read.map(({ tokens }) => ({
          words: tokens.map((token) => token.text),
          fields: options.fields ? tokens.map((token) => token.fields) : undefined,
        }));
        return engine.ask('tag', [layer], { sentences }, { priority: 'background', signal });
      }),
    );
    const parser = parserFor(layers, format);
    const questions = read.map(({ tokens }) => ({ words: tokens.map((token) => token.text) }));
    const trees =
      parser &&
      (await engine.ask('trees', [parser], questions, { priority: 'background', signal }));
    const sentences = read.map((sentence, i) =>
      layers.length > 0
        ? taggings.map((ofLayer) =>
            withTagging(trees ? withTree(sentence, trees[i]!, format) : sentence, ofLayer[i]!),
          )
        : [sentence],
    );
    const inRange = batch.problems.filter(({ line }) => line >= firstLine && line <= lastLine);
    const skipped = inRange.length === batch.problems.length ? batch.skipped : inRange.length;
    yield {
      sentences,
      skipped: Math.min(skipped, batch.skipped),
      losses: batch.losses,
      fraction: end / (length || 1),
    };
  }
}
