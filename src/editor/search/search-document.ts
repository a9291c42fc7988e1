import type * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import { spanTagsOf } from '../../document/iob';
import { inContext, type KeywordInContext } from '../../search/concordance';
import type { Counts } from '../../search/counts';
import type { Search } from '../../search/search';
import {
  ownSources,
  parsedAttributesOf,
  parseSources,
  tagSource,
  type TagSource,
  withLinkedSpans,
} from '../../search/sources';
import type { PlacedSentence } from '../../document/sentence';
import { textOf } from '../documents/document-text';
import { stretchesOf } from '../documents/pieces';
import { isWritten } from '../../open-text/sentence-source';
import type { TaggedDocument } from '../../open-text/tagged-document';
import { treesOf } from '../../open-text/trees';
import type { Engine } from '../../workers/engine';
import type { HostLayer } from '../../open-text/host-layer';
import { isBundled } from '../layers/model-files';
import type { Services } from '../services';

/** Characters that are tagged in one step. */
const STEP_LENGTH = 8192;

export interface Hit extends KeywordInContext {
  start: number;
  end: number;
}

/** The layer as it is shown, so with the user's corrections, and in a corpus the file's own. */
function sourcesOf(
  engine: Engine,
  tagged: TaggedDocument,
  layer: HostLayer,
  signal: AbortSignal,
): TagSource<PlacedSentence>[] {
  const { kind, labels } = layer.tagSet;
  const asking = { priority: 'background', signal } as const;
  const ofTags = tagSource(
    kind === 'spans' ? spanTagsOf(labels) : labels,
    async (sentences: readonly PlacedSentence[]) => {
      const written = sentences.map((each) =>
        isWritten(each) ? each.writtenTags(layer) : undefined,
      );
      if (written.every((each) => each !== undefined)) return written;
      return (await tagged.taggings(sentences, layer, asking)).map((each) => each.tags);
    },
  );
  const ofTrees = parseSources(
    layer.model ? parsedAttributesOf(layer.model.info) : [],
    async (sentences: readonly PlacedSentence[]) =>
      (await treesOf(engine, sentences, layer, asking)).map((tree) => ({
        syntax: tree!.words,
        frames: tree!.frames,
      })),
  );
  const confirmed = (sentences: readonly PlacedSentence[]) =>
    sentences.map(({ noted }) =>
      (noted?.get(layer.id) ?? []).map(({ start, end, label, links }) => ({
        start,
        end,
        type: label,
        links: links.map((each) => each.label),
      })),
    );
  return [...withLinkedSpans(ofTags, confirmed), ...ofTrees];
}

/** Searches documents with the layers that each shows. */
export class DocumentSearch {
  /** English models that are not shown, but have a tag that is asked for. */
  private readonly standIns = new Map<string, Promise<HostLayer>>();

  constructor(
    private readonly services: Services,
    private readonly search: Search,
    private readonly signal: AbortSignal,
    private readonly counts: Counts,
  ) {}

  /** Gives the hits a stretch at a time, with the share of the document that is done. */
  async *hitsIn(
    document: vscode.TextDocument,
    file: string,
  ): AsyncGenerator<{ hits: Hit[]; done: number }> {
    const tagged = this.services.documents.get(document);
    if (!tagged) return;
    const sources = await this.sourcesFor(document, tagged);
    const whole = { start: 0, end: textOf(document).length };
    let lastStart = -1;
    const startOf = ({ offset, tokens }: PlacedSentence) => offset + tokens[0]!.start;
    for await (const { start, end } of stretchesOf(document, whole, STEP_LENGTH)) {
      if (this.signal.aborted) return;
      const sentences = tagged.sentencesIn(start, end).filter((each) => startOf(each) > lastStart);
      lastStart = Math.max(lastStart, ...sentences.map(startOf));
      const syntax = sentences.map((each) =>
        isWritten(each) ? each.writtenSyntax?.() : undefined,
      );
      const all = [...ownSources<PlacedSentence>(sentences, syntax), ...sources];
      const found = await this.search.matchesIn(sentences, all);
      const values = await this.search.valuesIn(sentences, all);
      if (!values && sentences.length > 0)
        throw new InputError('no model in use gives what is to be counted');
      values?.forEach((each, at) => this.counts.add(file, each, found[at]!));
      const hits = sentences.flatMap(({ offset, tokens }, at) =>
        found[at]!.map((match) => ({
          ...inContext({ tokens }, match),
          start: offset + tokens[match.start]!.start,
          end: offset + tokens[match.end - 1]!.end,
        })),
      );
      yield { hits, done: end / (whole.end || 1) };
    }
  }

  private async sourcesFor(document: vscode.TextDocument, tagged: TaggedDocument) {
    const { layers, models, engine } = this.services;
    const shown = layers.of(document).filter(({ tagSet }) => tagSet.kind !== 'lines');
    const sourcesIn = (layer: HostLayer) => sourcesOf(engine, tagged, layer, this.signal);
    if (!shown.some((layer) => isBundled(layer.modelId))) return shown.flatMap(sourcesIn);
    return this.search.withEnglish(shown.flatMap(sourcesIn), async (id) => {
      if (shown.some((layer) => layer.id === id)) return [];
      if (!this.standIns.has(id)) this.standIns.set(id, models.read(id));
      return sourcesIn(await this.standIns.get(id)!);
    });
  }
}
