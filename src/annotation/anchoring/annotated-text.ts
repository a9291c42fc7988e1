import { overlap, type Range } from '../../base/range';
import { annotationsBySentence, tagsOf } from '../../document/projection';
import { extentOf, type PlacedSentence, placeOf } from '../../document/sentence';
import type { TextView } from '../../text/text-view';
import type { Draft } from '../store/draft';
import { type Entry, sentenceIn } from '../store/entry';
import type { NewId } from '../store/ids';
import type { Placed, Resolved } from '../store/resolve';
import { type Anchor, isWhole, lostAnchor } from './anchor';
import { Anchors, byLayer } from './anchors';
import { guessOf, syntaxPinOf } from './other-layers';
import { type Placement, placementsOf, resolvedAt } from './placing';
import { type Cut, recut } from './recut';
import { type Changes, rewrite } from './rewrite';
import { notedSpansIn } from './span-notes';
import { chosenCutsOf, storedBoundsOf, storedCutsOf } from './stored-cuts';
import { recordSurroundings } from './surroundings';

/** The tokenizer's sentences that touch a range, ends included. */
export type SentencesIn = (start: number, end: number) => PlacedSentence[];

/** Whole sentences of a text, and one layer's annotations there. */
export interface Excerpt extends Resolved {
  sentences: readonly PlacedSentence[];
  anchors: readonly Anchor[];
  placements: readonly Placement[];
}

/** The tokenizer's sentences, and the anchors of all layers that have words in them. */
interface Surround {
  plain: PlacedSentence[];
  anchors: Anchor[];
}

const NO_CHANGES: Changes = { put: [], remove: [] };

/**
 * A document with its annotations, in all layers. It reads the text and never changes it. A method
 * that gives a draft has moved the anchors already, so the draft must be applied.
 */
export class AnnotatedText {
  readonly anchors: Anchors;

  constructor(
    readonly path: string,
    readonly text: TextView,
    private readonly plainSentencesIn: SentencesIn,
    anchors?: Anchor[],
  ) {
    const isSentence = (at: Range) => {
      const extents = plainSentencesIn(at.start, at.end).map(extentOf);
      return extents.some((e) => e.start === at.start) && extents.some((e) => e.end === at.end);
    };
    this.anchors = new Anchors(text, isSentence, anchors);
  }

  /** Takes a layer's entries as the store has them now. `entryWith` finds those of pasted words. */
  update(
    layerId: string,
    entries: readonly Entry[],
    entryWith?: (id: string) => Entry | undefined,
  ) {
    this.anchors.update(layerId, entries, entryWith);
  }

  /** The sentences that touch the range, as the user has cut them and with their pins. */
  sentencesIn(start: number, end: number): PlacedSentence[] {
    if (this.anchors.all.length === 0) return this.plainSentencesIn(start, end);
    const around = this.around([{ start: Math.max(0, start - 1), end: end + 1 }]);
    const sentences = this.cut(around);
    const places = sentences.map((each) => each.tokens.map((token) => placeOf(each, token)));
    const layers = [...byLayer(around.anchors)].map(([layerId, anchors]) => {
      const { agreed } = resolvedAt(placementsOf(anchors, sentences), anchors);
      const notedIn = notedSpansIn(anchors.map(({ entry }) => entry));
      return [layerId, annotationsBySentence(places, agreed), notedIn] as const;
    });
    return sentences.flatMap((sentence, at) => {
      const extent = extentOf(sentence);
      if (extent.start > end || extent.end < start) return [];
      const pins = layers
        .map(([layerId, own]) => [layerId, tagsOf(places[at]!, own[at]!)] as const)
        .filter(([, tags]) => tags.some((tag) => tag !== undefined));
      const noted = layers.flatMap(([layerId, own, notedIn]) =>
        notedIn ? [[layerId, notedIn(places[at]!, own[at]!)] as const] : [],
      );
      const ofOtherLayer = <Item>(itemOf: (words: Range[], placed: Placed) => Item | undefined) =>
        layers
          .map(
            ([id, own]) =>
              [
                id,
                own[at]!.flatMap((each) => (each.layer ? (itemOf(places[at]!, each) ?? []) : [])),
              ] as const,
          )
          .filter(([, own]) => own.length > 0);
      const [syntaxPins, guesses] = [ofOtherLayer(syntaxPinOf), ofOtherLayer(guessOf)];
      if (pins.length + syntaxPins.length + guesses.length === 0) return sentence;
      return {
        ...sentence,
        pins: new Map(pins),
        ...(syntaxPins.length > 0 && { syntaxPins: new Map(syntaxPins) }),
        ...(guesses.length > 0 && { guesses: new Map(guesses) }),
        ...(noted.length > 0 && { noted: new Map(noted) }),
      };
    });
  }

  /**
   * One layer's annotations around the ranges, or in the whole text. With `asStored`, an entry is a
   * sentence even if another tokenizer than the present one made it one.
   */
  excerpt(layerId: string, ranges: readonly Range[] = [this.whole], asStored = false): Excerpt {
    const around = this.around(ranges);
    const anchors = around.anchors.filter((anchor) => anchor.layerId === layerId);
    let sentences = this.cut(around);
    if (asStored) sentences = recut(sentences, storedBoundsOf(anchors, sentences), this.text);
    const placements = placementsOf(anchors, sentences);
    return { ...resolvedAt(placements, anchors), sentences, anchors, placements };
  }

  /** The draft for changes that were worked out from an excerpt of this text as it is now. */
  draft(layerId: string, excerpt: Excerpt, changes: Changes, newId: NewId): Draft {
    const sentences = changes.cuts
      ? recut(excerpt.sentences, changes.cuts, this.text)
      : excerpt.sentences;
    return this.rewritten(layerId, { ...excerpt, sentences }, changes, newId, []);
  }

  /** Adds annotations on the words of a corpus or of another file, and moves none. */
  draftOnWords(
    layerId: string,
    sentences: readonly PlacedSentence[],
    changes: Changes,
    newId: NewId,
  ): Draft {
    const anchors = this.anchors.all.filter(
      (anchor) => anchor.layerId === layerId && isWhole(anchor),
    );
    const { written, put } = rewrite(
      { ...this.rewriting(layerId, newId), sentences, anchors, placements: [] },
      changes,
    );
    const added = written.filter(({ entry }) => !entry.file);
    this.anchors.replace([], added);
    recordSurroundings(added, this.text.slice(0, this.text.length));
    return {
      path: this.path,
      put,
      sentences: added.map(({ entry }) => sentenceIn(entry)),
      order: this.orderOf(layerId),
    };
  }

  /** Brings the entries in line with the text: all, as on saving, or those around some ranges. */
  settle(newId: NewId, ranges?: readonly Range[]): Map<string, Draft> {
    const near = ranges ? this.around(ranges).anchors : this.anchors.all;
    const edited = byLayer(near.filter(({ state }) => state === 'edited'));
    const outdated = byLayer(ranges ? [] : this.anchors.takeOutdated());
    // All are read before any is moved, since each layer's stored words cut the text for the others.
    const excerpts = [...new Set([...edited.keys(), ...outdated.keys()])].map(
      (layerId) => [layerId, this.excerpt(layerId, edited.get(layerId) ?? [])] as const,
    );
    return new Map(
      excerpts.map(([layerId, excerpt]) => [
        layerId,
        this.rewritten(layerId, excerpt, NO_CHANGES, newId, outdated.get(layerId) ?? []),
      ]),
    );
  }

  /** A copy of the text under another path, without annotations. */
  blankCopy(path: string): AnnotatedText {
    return new AnnotatedText(path, this.text, this.plainSentencesIn);
  }

  private get whole(): Range {
    return { start: 0, end: this.text.length };
  }

  private rewriting(layerId: string, newId: NewId) {
    return { blank: { document: this.path, mayOverlap: false }, layerId, text: this.text, newId };
  }

  /**
   * The draft that writes changes to this text's store. `outdated` are further anchors whose
   * surroundings are to be recorded.
   */
  private rewritten(
    layerId: string,
    excerpt: Excerpt,
    changes: Changes,
    newId: NewId,
    outdated: readonly Anchor[],
  ): Draft {
    const { written, moved, put } = rewrite(
      { ...this.rewriting(layerId, newId), ...excerpt },
      changes,
    );
    const kept = new Set(written.map(({ entry }) => entry.id));
    const rewritten = new Set([...moved, ...put].map(({ id }) => id));
    // An entry that has given up some of its rows keeps the others, and waits for its old words.
    const formers = excerpt.anchors
      .filter(({ entry, isPasted }) => !isPasted && !kept.has(entry.id))
      .map(({ entry, start }) => {
        const isOutworn = !entry.isFormer && entry.rows.some(({ id }) => rewritten.has(id));
        return lostAnchor(
          layerId,
          isOutworn ? { ...entry, isFormer: true, version: entry.version + 1 } : entry,
          start,
        );
      });
    const replaced = new Set(excerpt.anchors);
    const described = [...written, ...outdated.filter((anchor) => !replaced.has(anchor))];
    const versions = new Map(
      [...replaced, ...outdated].map(({ entry }) => [entry.id, entry.version]),
    );
    this.anchors.replace(excerpt.anchors, [...written, ...formers]);
    if (described.length > 0) recordSurroundings(described, this.text.slice(0, this.text.length));
    const changed = [...described, ...formers].filter(
      ({ entry }) => entry.version !== versions.get(entry.id),
    );
    return {
      path: this.path,
      sentences: changed.map(({ entry }) => sentenceIn(entry)),
      order: written.some(({ entry }) => !entry.file) ? this.orderOf(layerId) : undefined,
      moved,
      put,
      remove: changes.remove,
    };
  }

  private orderOf(layerId: string): string[] {
    return this.anchors.all
      .filter((anchor) => anchor.layerId === layerId && !anchor.isPasted)
      .sort((a, b) => a.start - b.start)
      .map(({ entry }) => entry.id);
  }

  private cut({ plain, anchors }: Surround): PlacedSentence[] {
    const cuts: Cut[] = [
      ...anchors.flatMap((anchor) => storedCutsOf(anchor, this.text)),
      ...anchors.flatMap(chosenCutsOf),
    ];
    return recut(plain, cuts, this.text);
  }

  /** The ranges grown to whole sentences and whole anchors. */
  private around(ranges: readonly Range[]): Surround {
    const all = this.anchors.all.filter(({ state }) => state !== 'lost');
    const [plain, anchors] = [new Map<number, PlacedSentence>(), new Set<Anchor>()];
    let done = { start: 0, end: -1 };
    for (let { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
      while (start < done.start || end > done.end) {
        // One that only touches is left out, or each new look at a stretch would widen it.
        const sentences = this.plainSentencesIn(start, end).filter(
          (sentence) => start === end || overlap(extentOf(sentence), { start, end }),
        );
        const extents = sentences.map(extentOf);
        sentences.forEach((sentence, at) => plain.set(extents[at]!.start, sentence));
        done = {
          start: Math.min(start, extents[0]?.start ?? start),
          end: Math.max(end, extents.at(-1)?.end ?? end),
        };
        ({ start, end } = done);
        for (const anchor of all) {
          if (!overlap(anchor, done)) continue;
          anchors.add(anchor);
          [start, end] = [Math.min(start, anchor.start), Math.max(end, anchor.end)];
        }
      }
    }
    return {
      plain: [...plain].sort(([a], [b]) => a - b).map(([, each]) => each),
      anchors: [...anchors],
    };
  }
}
