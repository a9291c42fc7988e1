import { layerFor } from '../../corpus/conllu-block';
import type { WriteOptions } from '../../corpus/format';
import type { Losses } from '../../corpus/losses';
import type { Sentence } from '../../corpus/sentence';
import type { OutputFormat } from '../../corpus/formats';
import { openWriter } from '../../corpus/write';
import type { Layer, Tagging } from '../../views/tagged-sentence';

/** The tags of a layer, as a model names them. */
function tagsOf({ tagSet: { kind, labels } }: Layer<unknown>): readonly string[] {
  return kind === 'spans' ? ['O', ...labels.map((label) => `B-${label}`)] : labels;
}

/** The layer of CoNLL-U that holds such tags. */
export const conlluLayerOf = (layer: Layer<unknown>) => layerFor(tagsOf(layer));

export function withTagging(sentence: Sentence, { tags, pins, confidence }: Tagging): Sentence {
  const tokens = sentence.tokens.map((token, i) => {
    const p = pins?.[i] === undefined ? confidence?.[i] : 1;
    return { ...token, tag: tags[i], p: p && Math.min(1, p) };
  });
  return { ...sentence, tokens };
}

/** Collects one file of an export. Only CoNLL-U takes several layers; with none, tags are kept. */
export class ExportWriter {
  /** What the format could not hold so far. */
  readonly losses: Losses = {};
  private readonly writers: ReturnType<typeof openWriter>[];
  private readonly encoder = new TextEncoder();
  private readonly chunks: Uint8Array[] = [];

  /** `sample` is the first sentences. */
  constructor(
    format: OutputFormat,
    options: WriteOptions,
    layers: readonly Layer<unknown>[],
    sample: readonly Sentence[],
  ) {
    const writerOf = (layer: Layer<unknown>) => {
      const tokens = tagsOf(layer).map((tag) => ({ text: tag, tag, p: 1 }));
      const own = { ...options, layer: conlluLayerOf(layer) };
      return openWriter(format, own, [{ tokens }], this.losses);
    };
    this.writers =
      layers.length > 0 ? layers.map(writerOf) : [openWriter(format, options, sample, this.losses)];
    this.write(this.writers[0]!.head);
  }

  /** Writes sentences. Each sentence comes once for each layer. */
  add(sentences: readonly (readonly Sentence[])[]): void {
    const textOf = ([first, ...others]: readonly Sentence[]) =>
      others.reduce(
        (lines, sentence, i) =>
          this.writers[i + 1]!.sentence({ ...sentence, conllu: { lines, layer: 'upos' } }),
        this.writers[0]!.sentence(first!),
      );
    this.write(sentences.map(textOf).join(''));
  }

  /** The file's bytes, in pieces. */
  finish(): Uint8Array[] {
    this.write(this.writers[0]!.tail);
    return this.chunks;
  }

  private write(text: string): void {
    if (text !== '') this.chunks.push(this.encoder.encode(text));
  }
}
