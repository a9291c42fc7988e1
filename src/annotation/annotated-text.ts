import { type Anchor, type Edit, follow, lostAnchor } from './anchoring/anchor';
import { CONTEXT_REACH, contextOf, findCopies, keyOf } from './anchoring/copies';
import { FormerText } from './anchoring/former-text';
import { locate, restore } from './anchoring/locate';
import { uniqueWordsOf, wordsWithLikesIn } from './anchoring/reworded';
import { TextAlignment } from './anchoring/text-alignment';
import { type Entry, type Ids, newId } from './entry';
import { overlap, type Range } from '../base/range';
import { sameEntry } from './merge';
import { type Mark, recut } from './recut';
import type { TextView } from '../text/text-view';
import { type PlacedSentence, extentOf, placeOf } from '../document/sentence';
import { applyChanges, type Change, type Marks, marksOf, notesAt, rewrite } from './rewrite';
import { storedBoundsOf, storedCutsOf } from './stored-cuts';

/** The tokenizer's sentences that touch a range, ends included. */
export type SentencesIn = (start: number, end: number) => PlacedSentence[];

/** Past this many separate changes, all that lies between them counts as changed. */
const MOST_FRESH = 32;

const isIncomplete = ({ places }: Anchor) => places.includes(undefined);

/** A document with its annotations, in all layers. It reads the text and never changes it. */
export class AnnotatedText {
  /** Text that has changed since incomplete anchors were last looked for. */
  private fresh: Range[] = [];
  /** Covers all that has changed since the whole text was last settled. */
  private unsettled: Range | undefined;
  /** Kept from the first annotation on. */
  private former: FormerText | undefined;
  /** Their text has been replaced since they were last looked for. */
  private readonly replaced = new Set<Anchor>();

  constructor(
    private readonly document: string,
    private readonly text: TextView,
    private readonly plainSentencesIn: SentencesIn,
    private placed: Anchor[] = [],
  ) {}

  get anchors(): readonly Anchor[] {
    this.recover();
    return this.placed;
  }

  /** The same annotations on the text as it is now, to settle without changing these. */
  copy(document: string): AnnotatedText {
    const anchors = this.anchors
      .filter(({ state }) => state !== 'lost')
      .map((anchor) => ({ ...anchor }));
    return Object.assign(new AnnotatedText(document, this.text, this.plainSentencesIn, anchors), {
      unsettled: this.unsettled,
    });
  }

  /** In the order of the document. */
  entriesOf(layerId: string): Entry[] {
    return this.anchors
      .filter((anchor) => anchor.layerId === layerId)
      .sort((a, b) => a.start - b.start)
      .map(({ entry }) => entry);
  }

  /** Takes a layer's entries as the store has them now, and looks for the new ones. */
  setEntries(layerId: string, entries: readonly Entry[]): void {
    const wanted = new Set(entries);
    this.placed = this.anchors.filter((a) => a.layerId !== layerId || wanted.delete(a.entry));
    if (wanted.size === 0) return;
    const added = new Map([...wanted].map((entry) => [entry, lostAnchor(layerId, entry)]));
    this.placed = [...this.placed, ...added.values()];
    this.former ??= new FormerText(this.text.slice(0, this.text.length));
    this.search([...added.values()], { start: 0, end: this.text.length });
    const anchors = new Map(this.placed.map((anchor) => [anchor.entry, anchor]));
    entries.forEach((entry, index) => {
      const anchor = added.get(entry);
      if (anchor?.state !== 'lost') return;
      anchor.start = anchor.end = anchors.get(entries[index - 1]!)?.start ?? 0;
    });
  }

  /** Call for each change of the text, in the order of the changes. Reads no text. */
  edited(edit: Edit): void {
    const { former } = this;
    if (!former) return;
    let known: TextAlignment | undefined;
    const align = () =>
      (known ??= new TextAlignment(former.slice(edit.start, edit.end), edit.text));
    // A key that is typed over a selection keeps nothing of it.
    const isReplacement = edit.end > edit.start && edit.text.length > 1;
    for (const anchor of this.placed) {
      const isInside = anchor.start >= edit.start && anchor.end <= edit.end;
      if (isReplacement && (isInside || anchor.state === 'lost')) this.replaced.add(anchor);
      follow(anchor, edit, isReplacement ? align : undefined);
    }
    former.edited(edit);
    const shift = edit.text.length - (edit.end - edit.start);
    const changed = { start: edit.start, end: edit.start + edit.text.length };
    this.fresh = this.fresh.flatMap(({ start, end }) => {
      const isTouched = start <= edit.end && end >= edit.start;
      if (!isTouched && this.fresh.length < MOST_FRESH) {
        return end < edit.start ? { start, end } : { start: start + shift, end: end + shift };
      }
      changed.start = Math.min(changed.start, start);
      changed.end = Math.max(changed.end, end + shift);
      return [];
    });
    this.fresh.push(changed);
    const { start, end } = this.unsettled ?? edit;
    this.unsettled = { start: Math.min(start, edit.start), end: Math.max(end, edit.end) + shift };
  }

  /**
   * The sentences that touch the range, as the user has cut them and with their pins. With
   * `asStored`, an entry is a sentence even if another tokenizer than the present one made it one.
   */
  sentencesIn(start: number, end: number, asStored = false): PlacedSentence[] {
    if (this.placed.length === 0) return this.plainSentencesIn(start, end);
    const { sentences, anchors } = this.passageAround({ start, end });
    const marks = marksOf(anchors);
    const stored = anchors.flatMap((anchor) => storedCutsOf(anchor, this.text));
    let cut = recut(sentences, [...stored, ...cutsOf(marks)], this.text);
    if (asStored) cut = recut(cut, storedBoundsOf(anchors, cut), this.text);
    return cut.flatMap((sentence) => {
      const extent = extentOf(sentence);
      if (extent.start > end || extent.end < start) return [];
      const pins = new Map<string, (string | undefined)[]>();
      for (const [layerId, layer] of marks) {
        const tags = sentence.tokens.map((token) => notesAt(layer, placeOf(sentence, token)).tag);
        if (tags.some((tag) => tag !== undefined)) pins.set(layerId, tags);
      }
      return pins.size > 0 ? { ...sentence, pins } : sentence;
    });
  }

  /** Makes the changes, which lie near each other. `taken` are the ids in use. */
  annotate(changes: readonly Change[], taken: Ids): void {
    this.annotateEach([changes], taken);
  }

  /** As `annotate` for each group, but the text is searched for copies only once. */
  annotateEach(groups: readonly (readonly Change[])[], taken: Ids): void {
    const replaced = new Set<Anchor>();
    const written = groups.flatMap((changes) => {
      const start = Math.min(...changes.map((change) => change.start));
      const end = Math.max(...changes.map((change) => change.end));
      return changes.length > 0 ? this.rewriteAround({ start, end }, changes, replaced) : [];
    });
    this.describe(
      written.filter((anchor) => !replaced.has(anchor)),
      taken,
    );
  }

  /** Takes new entries at their places. They lack their id and their surroundings. */
  add(anchors: readonly Anchor[], taken: Ids): void {
    this.placed = [...this.anchors, ...anchors];
    this.describe(anchors, taken);
  }

  /** Brings the entries in line with the text: all, as on saving, or those of one passage. */
  settle(taken: Ids, passage?: Range): void {
    const replaced = new Set<Anchor>();
    const written = (passage ? this.passageAround(passage).anchors : this.anchors)
      .filter(({ state }) => state === 'edited')
      .flatMap((anchor) => (replaced.has(anchor) ? [] : this.rewriteAround(anchor, [], replaced)));
    this.describe([...new Set([...written, ...(passage ? [] : this.takeOutdated())])], taken);
  }

  /** The anchors whose neighbours, or whose number among equal sentences, may have changed. */
  private takeOutdated(): Anchor[] {
    const standing = this.placed.filter(({ state }) => state !== 'lost');
    const { unsettled } = this;
    this.unsettled = undefined;
    if (!unsettled) return standing.filter(({ state }) => state === 'moved');
    const { start, end } = this.widened(unsettled, standing);
    const near = { start: unsettled.start - CONTEXT_REACH, end: unsettled.end + CONTEXT_REACH };
    const [entries, changed] = [standing.map(({ entry }) => entry), this.text.slice(start, end)];
    const copies = findCopies(entries, changed);
    const likes = wordsWithLikesIn(entries, changed);
    return standing.filter(
      (anchor, i) =>
        anchor.state === 'moved' ||
        !!anchor.entry.copy ||
        overlap(anchor, near) ||
        likes[i] ||
        copies[i]!.some(([first]) => start + first!.start !== anchor.start),
    );
  }

  /** With room on each side for any of the anchors' sentences and its context. */
  private widened({ start, end }: Range, anchors: readonly Anchor[]): Range {
    const longest = anchors.reduce(
      (most, { entry }) => Math.max(most, keyOf(entry.words).length),
      0,
    );
    const reach = CONTEXT_REACH + 3 * longest;
    return { start: Math.max(0, start - reach), end: Math.min(this.text.length, end + reach) };
  }

  private rewriteAround(range: Range, changes: readonly Change[], replaced = new Set<Anchor>()) {
    const { sentences: plain, anchors } = this.passageAround(range);
    const marks = marksOf(anchors);
    const standing = anchors
      .flatMap((anchor) => storedCutsOf(anchor, this.text))
      .filter((cut) => !changes.some((change) => change.notes.fixed && overlap(cut, change)));
    applyChanges(marks, changes);
    const sentences = recut(plain, [...standing, ...cutsOf(marks)], this.text);
    const { document, text } = this;
    const written = rewrite({ document, text, sentences, anchors, marks, changes });
    for (const anchor of anchors) replaced.add(anchor);
    this.placed = [...this.placed.filter((anchor) => !replaced.has(anchor)), ...written];
    return written;
  }

  /** Records the surroundings of anchors that stand whole, and gives ids to new entries. */
  private describe(anchors: readonly Anchor[], taken: Ids): void {
    if (anchors.length === 0) return;
    const text = this.text.slice(0, this.text.length);
    this.former ??= new FormerText(text);
    const placed = findCopies(
      anchors.map(({ entry }) => entry),
      text,
    ).map((copies, index) => {
      const anchor = anchors[index]!;
      if (anchor.state === 'lost') return anchor.entry;
      const number = 1 + copies.findIndex(([first]) => first!.start === anchor.start);
      const copy = copies.length > 1 ? { number, of: copies.length } : undefined;
      return { ...anchor.entry, ...contextOf(text, anchor), copy };
    });
    uniqueWordsOf(placed, text).forEach((unique, index) => {
      const anchor = anchors[index]!;
      const entry = anchor.state === 'lost' ? anchor.entry : { ...placed[index]!, unique };
      const content = () => `${this.document} ${entry.copy?.number ?? 1} ${keyOf(entry.words)}`;
      if (!entry.id) anchor.entry = { ...entry, id: newId(content(), taken) };
      else if (!sameEntry(entry, anchor.entry)) anchor.entry = entry;
    });
  }

  /** The range grown to whole sentences and whole anchors. */
  private passageAround({ start, end }: Range) {
    for (const all = this.anchors; ;) {
      const sentences = this.plainSentencesIn(start, end);
      const ends = [sentences[0], sentences.at(-1)].flatMap((each) => (each ? extentOf(each) : []));
      const range = {
        start: Math.min(start, ends[0]?.start ?? start),
        end: Math.max(end, ends[1]?.end ?? end),
      };
      const anchors = all.filter((anchor) => anchor.state !== 'lost' && overlap(anchor, range));
      start = anchors.reduce((least, anchor) => Math.min(least, anchor.start), range.start);
      end = anchors.reduce((most, anchor) => Math.max(most, anchor.end), range.end);
      if (start === range.start && end === range.end) return { sentences, anchors };
    }
  }

  /** Looks in the text that has changed for words that are missing. */
  private recover(): void {
    const fresh = this.fresh.splice(0);
    if (this.replaced.size > 0) restore([...this.replaced], this.text.slice(0, this.text.length));
    this.replaced.clear();
    const wanted = fresh.length > 0 ? this.placed.filter(isIncomplete) : [];
    for (const stretch of wanted.length > 0 ? fresh : []) {
      this.search(wanted.filter(isIncomplete), this.widened(stretch, wanted), fresh);
    }
  }

  private search(wanted: readonly Anchor[], { start, end }: Range, fresh?: Range[]): void {
    const isSentence = (at: Range) => {
      const extents = this.plainSentencesIn(at.start, at.end).map(extentOf);
      return extents.some((e) => e.start === at.start) && extents.some((e) => e.end === at.end);
    };
    const text = this.text.slice(start, end);
    locate(wanted, this.placed, { text, offset: start, fresh, isSentence });
  }
}

/** The cuts that the user has made. */
const cutsOf = (marks: Marks): Mark[] =>
  [...marks.values()]
    .flatMap((layer) => [...layer.values()])
    .filter(({ notes }) => notes.fixed ?? notes.sentence);
