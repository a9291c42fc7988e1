import * as vscode from 'vscode';
import {
  changesOf,
  type CutLayer,
  type Retagging,
  spansReplacedBy,
} from '../../annotation/corrections';
import type { Range } from '../../base/range';
import type { Change } from '../../annotation/rewrite';
import { wordLayerFor } from '../../annotation/store';
import { InputError } from '../../base/problem';
import { spansOf } from '../../document/iob';
import type { Pins } from '../../models/decode';
import type { Tagging } from '../../views/tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { corpusSourceOf, setCorpusTags } from '../corpus';
import { isWritten } from '../documents/sentence-source';
import type { HostLayer } from '../layers/host-layer';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import type { Actions } from '../ui/messages';
import { Aim, isPlace } from './aim';
import { History } from './history';
import { requirePlace } from './preconditions';
import type { AnnotationServices } from './services';
import type { StoreFile } from './store-file';
import { Stores } from './stores';
import { quoted } from './quoted';
import { Turns } from './turns';

/** A sentence's tags in a layer: those that are settled, and those on screen. */
export function tagsIn(
  sentence: PlacedSentence,
  layer: HostLayer,
  { tags, pins = [] }: Tagging,
): { pins: Pins; shown: Pins } {
  const written = isWritten(sentence) ? sentence.writtenTags(layer) : undefined;
  return { pins: written ?? pins, shown: tags.map((tag, i) => written?.[i] ?? tag) };
}

export const spanAt = (tags: Pins, index: number) =>
  spansOf(tags).find(({ start, end }) => start <= index && index < end);

export interface Aimed {
  document: vscode.TextDocument;
  /** Offsets of the selection, or twice that of the cursor. */
  selection: Range;
  /** Those of further cursors. */
  others?: Range[];
}

/** Makes the change that has been worked out. */
export type Commit = () => Promise<void> | void;

export interface Correction {
  sentence: PlacedSentence;
  layer: HostLayer;
  tags: Retagging;
}

/** The one way by which commands change annotations, be they in the store or in a corpus file. */
export class Corrector {
  readonly history: History;
  readonly turns = new Turns();
  /** The layer that the user last worked on. */
  layerId: string | undefined;

  constructor(readonly services: AnnotationServices) {
    this.history = new History(services.stores);
  }

  /** The layers that can be corrected anywhere, the one last worked on first. */
  get layers(): HostLayer[] {
    return this.correctable(this.services.layers.layers);
  }

  /** The same for one document. A corpus in any language may use the tags of an English model. */
  layersOf(document: vscode.TextDocument): HostLayer[] {
    const { layers } = this.services;
    const isCorpus = corpusSourceOf(document);
    return this.correctable(isCorpus ? layers.chosenFor(document.uri) : layers.of(document));
  }

  /** The project's. Until one has been worked on, the active document's layers come first. */
  get mainLayer(): HostLayer | undefined {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const near = uri ? this.correctable(this.services.layers.chosenFor(uri)) : [];
    return this.mainOf([...near, ...this.layers]);
  }

  /** The layer last worked on; at first one of the user's own, if one is shown. */
  mainOf(layers: readonly HostLayer[]): HostLayer | undefined {
    const usable = layers.filter(({ model }) => !model?.info.columns.length);
    return (
      usable.find(({ id }) => id === this.layerId) ??
      usable.find(({ id }) => isTagSetId(id)) ??
      usable[0] ??
      layers[0]
    );
  }

  /** A button that takes back the last step, unless another has followed it. */
  undoAction(): Actions {
    const step = this.history.last;
    const undo = () => vscode.commands.executeCommand('marginalia.undoAnnotation');
    return {
      Undo: () =>
        this.history.last === step
          ? undo()
          : this.services.messages.inform(
              'More has been annotated since. Undo Annotation goes back step by step.',
            ),
    };
  }

  /** Runs a command after those before it. Settles once its changes are on disk, but holds up no other. */
  async inTurn(work: () => Promise<void> | void): Promise<void> {
    await this.turns.take(work);
    await this.services.stores.written();
  }

  /**
   * Runs a command in its turn: at `place` if it is one, else at the cursor. If the text changes
   * while `plan` waits for the engine, it is planned again, at the place where its words then are.
   */
  async at(place: unknown, plan: (aimed: Aimed) => Promise<Commit | undefined>): Promise<void> {
    // After Go to Next Doubt, a key is meant for where that leads.
    let aim = isPlace(place) || !this.turns.isMoving ? Aim.at(place) : undefined;
    const attempt = async (): Promise<void> => {
      aim ??= Aim.at(place);
      if (!aim) return this.services.messages.inform('Open a text or Markdown file to annotate.');
      const document = await aim.document();
      const { version } = document;
      const commit = await plan({
        document,
        selection: aim.selections[0]!,
        others: aim.selections.slice(1),
      });
      if (commit) await (document.version === version && !document.isClosed ? commit : attempt)();
    };
    await this.inTurn(() => attempt().finally(() => aim?.dispose()));
  }

  /** Whether the document can take corrections; if not, the user has been told why. */
  async prepare(document: vscode.TextDocument): Promise<boolean> {
    const { layers, documents, messages } = this.services;
    await layers.load();
    if (!documents.get(document)) {
      messages.inform(`Marginalia finds no prose in the language “${document.languageId}”.`);
      return false;
    }
    if (this.layersOf(document).length === 0) {
      const cause =
        layers.quietOn(document).length > 0
          ? 'This text is not English, so no tags are shown and there are none to correct.'
          : 'No tags of words or spans are shown, so there are none to correct.';
      messages.inform(cause, {
        'New Tag Set': () => vscode.commands.executeCommand('marginalia.newTagSet'),
        'Select Model': () => vscode.commands.executeCommand('marginalia.selectModel'),
      });
      return false;
    }
    return !!corpusSourceOf(document) || requirePlace(this.services, document);
  }

  async retag(document: vscode.TextDocument, title: string, corrections: readonly Correction[]) {
    const changes = corrections.map(({ sentence, layer, tags }) =>
      changesOf(sentence, layer.id, tags),
    );
    if (!corpusSourceOf(document)) {
      this.apply(document, title, changes);
      return this.tellOfReplaced(corrections);
    }
    const [{ layer }] = corrections as [Correction];
    const edits = changes.flat().filter(({ layerId }) => layerId === layer.id);
    const tags = edits.map(({ start, notes }) => ({ offset: start, tag: notes.tag }));
    if (!(await setCorpusTags(document, layer.id, tags))) {
      throw new InputError(`This file has no place for the tags of ${layer.name}.`);
    }
  }

  /** A cut is recorded in each tag set that has the passage, or else in the first that is shown. */
  cutLayersFor(document: vscode.TextDocument, start: number, end: number): CutLayer[] {
    const { annotated, stores } = this.services;
    const { text, origin } = annotated.open(document);
    const ids = text.anchors
      .filter(
        (anchor) =>
          anchor.state !== 'lost' && anchor.start < origin + end && anchor.end > origin + start,
      )
      .map(({ layerId }) => layerId);
    return [...new Set(ids.length > 0 ? ids : [this.layersOf(document)[0]!.id])].map((layerId) => ({
      layerId,
      isSpans: stores.fileOf(layerId)?.store?.layer === 'ner',
    }));
  }

  /** Shows the changes at once, as one step of undo. Those of a group lie near each other. */
  apply(
    document: vscode.TextDocument,
    title: string,
    groups: readonly (readonly Change[])[],
  ): void {
    const { annotated } = this.services;
    const [first] = groups.flat();
    if (!first) return;
    for (const id of new Set(groups.flat().map(({ layerId }) => layerId))) this.writableFileOf(id);
    const { file, origin } = annotated.open(document);
    const placed = groups.map((group) =>
      group.map((each) => ({ ...each, start: origin + each.start, end: origin + each.end })),
    );
    const place = { uri: document.uri, offset: first.start };
    annotated.annotate(file, placed, (act) => this.history.record(title, place, act));
  }

  /** Makes the file of a model's corrections if need be. Throws if it cannot take a change. */
  writableFileOf(layerId: string): StoreFile {
    const file = this.fileOf(layerId);
    const refusal = Stores.refusalOf(file);
    if (!refusal) return file;
    // A full disk may have room again by the next try.
    void this.services.stores.reload();
    throw refusal;
  }

  private correctable(layers: readonly HostLayer[]): HostLayer[] {
    return layers
      .filter(({ tagSet }) => tagSet.kind !== 'lines')
      .sort((a, b) => Number(b.id === this.layerId) - Number(a.id === this.layerId));
  }

  private tellOfReplaced(corrections: readonly Correction[]): void {
    const replaced = corrections.flatMap(({ sentence, layer, tags }) => {
      const pins = layer.tagSet.kind === 'spans' ? sentence.pins?.get(layer.id) : undefined;
      return spansReplacedBy(pins ?? [], tags).map(
        (span) => `${span.type} ${quoted({ sentence }, span)}`,
      );
    });
    if (replaced.length > 0)
      this.services.messages.warn(
        `That replaced the confirmed ${replaced.slice(0, 3).join(', ')}${replaced.length > 3 ? ' and more' : ''}.`,
        this.undoAction(),
      );
  }

  private fileOf(layerId: string): StoreFile {
    const { stores, layers } = this.services;
    const known = stores.fileOf(layerId);
    if (known) return known;
    const { tagSet } = layers.layers.find(({ id }) => id === layerId)!;
    const layer = tagSet.kind === 'spans' ? 'ner' : wordLayerFor(tagSet.labels);
    return stores.fileForModel(modelNameOf(layerId), {
      layer,
      labels: [],
      model: layerId,
      entries: [],
    });
  }
}
