// The sentences and annotations of whole files, kept from one survey to the next.
import { sameItems } from '../base/same-items';
import { type Anchor, placesOf } from './anchoring/anchor';
import type { Entry } from './entry';
import type { Range } from '../base/range';
import { annotatedTextOf, type ProjectText } from './project-text';
import { keyOfPlace, placeKeysOf } from './recut';

export interface SurveyedDocument {
  path: string;
  /** Absent if the file is gone. */
  file?: ProjectText;
  /** Whether it is among the files to review, and not read only for its annotations. */
  isChosen: boolean;
  /** Of a file with unsaved edits. Otherwise its entries are looked for. */
  anchors?: Anchor[];
}

/** A stretch of a document, with its text to know it by after an edit. */
export interface Spot extends Range {
  document: string;
  text: string;
}

export interface Lost {
  layerId: string;
  entry: Entry;
  /** Indexes of the tagged words that the document no longer has. */
  words: number[];
  isFileGone: boolean;
}

export type LayerEntries = readonly (readonly [layerId: string, entries: readonly Entry[]])[];

function read({ path, file, anchors }: SurveyedDocument, layers: LayerEntries) {
  const text = file?.text ?? '';
  const annotated = annotatedTextOf({ syntax: 'text', ...file, path, text }, layers, anchors);
  const sentences = annotated.sentencesIn(0, text.length);
  // The words of a sentence that stands as it was stored are tokens.
  const doubtful = annotated.anchors.filter(({ state }) => state !== 'exact');
  const standing = placeKeysOf(doubtful.length > 0 ? sentences : []);
  const lost = doubtful.flatMap((anchor): Lost[] => {
    const { layerId, entry } = anchor;
    const words = placesOf(anchor).flatMap((at, index) =>
      entry.words[index]!.notes.tag && (!at || !standing.has(keyOfPlace(at))) ? index : [],
    );
    return words.length > 0 ? [{ layerId, entry, words, isFileGone: !file }] : [];
  });
  const spot = ({ start, end }: Range): Spot => ({
    document: path,
    start,
    end,
    text: text.slice(start, end),
  });
  return { text, sentences, lost, spot };
}

export type Reading = ReturnType<typeof read>;

/** A correction changes one file, so the others are not read again. */
export class Readings {
  private known = new Map<
    string,
    { document: SurveyedDocument; entries: unknown[]; reading: Reading }
  >();

  of(document: SurveyedDocument, layers: LayerEntries): Reading {
    const known = this.known.get(document.path);
    const entries = layers.flat(2);
    const [old, now] = [known?.document, document];
    const isSame =
      known &&
      !old!.anchors &&
      !now.anchors &&
      old!.file?.text === now.file?.text &&
      old!.file?.cutter === now.file?.cutter &&
      JSON.stringify(old!.file?.syntax) === JSON.stringify(now.file?.syntax) &&
      sameItems(known.entries, entries);
    if (isSame) return known.reading;
    const reading = read(document, layers);
    this.known.set(document.path, { document, entries, reading });
    return reading;
  }

  keepOnly(documents: readonly SurveyedDocument[]): void {
    const paths = new Set(documents.map(({ path }) => path));
    this.known = new Map([...this.known].filter(([path]) => paths.has(path)));
  }
}
