import type { PlacedSentence } from '../document/sentence';
import { wordsOf } from '../suggest/passages';
import type { Tree } from '../suggest/trees';
import type { RequestOptions, Engine } from '../workers/engine';
import type { HostLayer } from './host-layer';
import { isWritten } from './sentence-source';

export const parsingLayerOf = (layers: readonly HostLayer[]): HostLayer | undefined =>
  layers.find(({ model }) => model?.info.parses);

/** The trees of a document's sentences. Without a parser, only a treebank has them. */
export async function treesOf(
  engine: Pick<Engine, 'ask'>,
  sentences: readonly PlacedSentence[],
  layer: HostLayer | undefined,
  asking?: RequestOptions,
): Promise<(Tree | undefined)[]> {
  const questions = sentences.map((sentence) => ({
    words: wordsOf(sentence),
    pins: layer && sentence.pins?.get(layer.id),
    syntaxPins: layer && sentence.syntaxPins?.get(layer.id),
    written: isWritten(sentence) ? sentence.writtenSyntax?.() : undefined,
  }));
  if (layer?.model?.info.parses) return engine.ask('trees', [layer], questions, asking);
  return questions.map(
    ({ written }) => written && { words: written.map((word) => ({ ...word, rivals: [] })) },
  );
}
