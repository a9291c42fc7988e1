import type * as vscode from 'vscode';
import { tagsOf } from '../../corpus/format';
import { FAST_MODELS } from '../../models/bundled';
import { inContext, type KeywordInContext } from '../../search/concordance';
import { isOfWords } from '../../search/pattern';
import { attributeFor, type Search, sourceFor, type TagSource } from '../../search/search';
import type { PlacedSentence } from '../../document/sentence';
import { textOf } from '../documents/document-text';
import { stretchesOf } from '../documents/pieces';
import { isWritten } from '../documents/sentence-source';
import type { TaggedDocument } from '../documents/tagged-document';
import type { HostLayer } from '../layers/host-layer';
import { isBundled } from '../layers/model-files';
import type { Services } from '../services';

/** Characters that are tagged in one step. */
const STEP_LENGTH = 8192;

export interface Hit extends KeywordInContext {
  start: number;
  end: number;
}

/** The tags as they are shown, so with the user's corrections, and in a corpus the file's own. */
function sourceOf(
  tagged: TaggedDocument,
  layer: HostLayer,
  signal: AbortSignal,
): TagSource<PlacedSentence> {
  const { kind, labels } = layer.tagSet;
  const tags =
    kind === 'spans' ? ['O', ...labels.flatMap((label) => [`B-${label}`, `I-${label}`])] : labels;
  return {
    attribute: attributeFor(tags),
    tags,
    async tagsOf(sentences) {
      const written = sentences.map((each) =>
        isWritten(each) ? each.writtenTags(layer) : undefined,
      );
      if (written.every((each) => each !== undefined)) return written;
      const taggings = await tagged.taggings(sentences, layer, { priority: 'background', signal });
      return taggings.map((each) => each.tags);
    },
  };
}

function writtenSource(sentences: readonly PlacedSentence[]): TagSource<PlacedSentence>[] {
  const tags = [...tagsOf(sentences)];
  const own = sentences.map(({ tokens }) => tokens.map((token) => (token as { tag?: string }).tag));
  return tags.length > 0 ? [{ attribute: attributeFor(tags), tags, tagsOf: () => own }] : [];
}

/** Searches documents with the layers that each shows. */
export class DocumentSearch {
  /** English models that are not shown, but have a tag that is asked for. */
  private readonly standIns = new Map<string, Promise<HostLayer>>();

  constructor(
    private readonly services: Services,
    private readonly search: Search,
    private readonly signal: AbortSignal,
  ) {}

  /** Gives the hits a stretch at a time, with the share of the document that is done. */
  async *hitsIn(document: vscode.TextDocument): AsyncGenerator<{ hits: Hit[]; done: number }> {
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
      const found = await this.search.matchesIn(sentences, [
        ...writtenSource(sentences),
        ...sources,
      ]);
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
    const { layers, models } = this.services;
    const shown = layers.of(document).filter(({ tagSet }) => tagSet.kind !== 'lines');
    const sources = shown.map((layer) => sourceOf(tagged, layer, this.signal));
    const isMet = () =>
      this.search.query.comparisons.every((each) => isOfWords(each) || sourceFor(each, sources));
    for (const id of shown.some((layer) => isBundled(layer.modelId)) ? FAST_MODELS : []) {
      if (isMet() || shown.some((layer) => layer.id === id)) continue;
      if (!this.standIns.has(id)) this.standIns.set(id, models.read(id));
      sources.push(sourceOf(tagged, await this.standIns.get(id)!, this.signal));
    }
    return sources;
  }
}
