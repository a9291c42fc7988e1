// The sentences and annotations of whole files, kept from one survey to the next.
import { sameItems } from '../base/same-items';
import { type Anchor, isWhole } from '../annotation/anchoring/anchor';
import { type Entry, isLabelled, type Row } from '../annotation/store/entry';
import type { Range } from '../base/range';
import { annotatedTextOf, type ProjectText } from '../annotation/anchoring/project-text';
import type { AnnotatedText } from '../annotation/anchoring/annotated-text';
import { byLayer } from '../annotation/anchoring/anchors';

export interface SurveyedDocument {
  path: string;
  /** The file's text; absent if the file is gone. */
  file?: ProjectText;
  /** Whether the file is among those to review, and not read only for its annotations. */
  isChosen: boolean;
  /** The anchors of a file with unsaved edits. In any other file the entries are looked for. */
  anchors?: Anchor[];
}

/** A stretch of a document, with its text to know it by after an edit. */
export interface QuotedRange extends Range {
  document: string;
  text: string;
}

/** Annotations whose words are gone, or a link that lacks an end. */
export interface Lost {
  layerId: string;
  /** The lost annotations' sentence, unless they are links. */
  entry?: Entry;
  rows: Row[];
  isFileGone: boolean;
}

/** Each entry is JSON. */
type LayerEntries = readonly (readonly [layerId: string, entries: readonly string[]])[];

function lostIn(annotated: AnnotatedText, isFileGone: boolean): Lost[] {
  const doubtful = annotated.anchors.all.filter((anchor) => !isWhole(anchor) && !anchor.isPasted);
  return [...byLayer(doubtful)].flatMap(([layerId, anchors]) => {
    const { placements } = annotated.excerpt(layerId);
    const parts = new Map(placements.map((each) => [each.row.id + each.row.rev, each.parts]));
    return anchors.flatMap(({ entry, state }): Lost | [] => {
      const missing = entry.rows.filter(
        ({ id, rev }) =>
          parts.get(id + rev)?.some(({ piece, range }) => !range && piece.sentence === entry.id) ??
          true,
      );
      // That a word which is gone was no entity is not worth telling, unless its whole sentence is gone.
      const isAllGone = state === 'lost' && !entry.isFormer;
      const isTold = missing.some((row) => isLabelled(row) || (isAllGone && row.kind === 'review'));
      return isTold
        ? {
            layerId,
            entry,
            rows: state === 'lost' ? missing : missing.filter(isLabelled),
            isFileGone,
          }
        : [];
    });
  });
}

function read({ path, file, anchors }: SurveyedDocument, layers: LayerEntries) {
  const text = file?.text ?? '';
  const entries = layers.map(
    ([id, own]) => [id, own.map((json) => JSON.parse(json) as Entry)] as const,
  );
  const annotated = annotatedTextOf({ syntax: 'text', ...file, path, text }, entries, anchors);
  const sentences = annotated.sentencesIn(0, text.length);
  const lost = lostIn(annotated, !file);
  const spot = ({ start, end }: Range): QuotedRange => ({
    document: path,
    start,
    end,
    text: text.slice(start, end),
  });
  return { text, sentences, lost, spot };
}

export type Reading = ReturnType<typeof read>;

/** A correction changes one file, so the others are not read again. */
export class DocumentCache {
  private known = new Map<
    string,
    { document: SurveyedDocument; entries: unknown[]; reading: Reading }
  >();

  of(document: SurveyedDocument, layers: LayerEntries): Reading {
    const known = this.known.get(document.path);
    const entries = layers.flatMap(([id, own]) => (own.length > 0 ? [id, own] : []));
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
