import { groupedBy } from '../../base/grouped-by';
import { overlap, type Range } from '../../base/range';
import type { Edit } from '../../base/range';
import type { TextView } from '../../text/text-view';
import type { Entry } from '../store/entry';
import { type Anchor, follow, lostAnchor, placesOf } from './anchor';
import type { Clipboard, Clipping } from './clipboard';
import { CONTEXT_REACH, findCopies, keyOf } from './copies';
import { FormerText } from './former-text';
import { locate, restore } from './locate';
import { wordsWithLikesIn } from './reworded';
import { TextAlignment } from './text-alignment';

/** Past this many separate changes, all that lies between them counts as changed. */
const MOST_FRESH = 32;

const isIncomplete = ({ places, isPasted }: Anchor) => !isPasted && places.includes(undefined);

/** Whether the entry now says something new, of words that the anchor may have no place for. */
const needsSearch = (anchor: Anchor, { version, rows }: Entry) =>
  isIncomplete(anchor) &&
  ((anchor.state === 'lost' && version !== anchor.entry.version) ||
    rows.some(({ id }) => !anchor.entry.rows.some((old) => old.id === id)));

/** The anchors of one document, in all layers, kept on their words while it is edited. */
export class Anchors {
  clipboard: Clipboard | undefined;
  /** Text that has changed since incomplete anchors were last looked for. */
  private fresh: Range[] = [];
  /** The insertions among that which may be pastes. */
  private insertions: Edit[] = [];
  /** Covers all that has changed since the whole text was last settled. */
  private unsettled: Range | undefined;
  /** Kept from the first annotation on. */
  private former: FormerText | undefined;
  /** The anchors whose text has been replaced since they were last looked for. */
  private readonly replaced = new Set<Anchor>();
  private readonly clippings = new WeakMap<Anchor, Clipping>();

  constructor(
    private readonly text: TextView,
    /** Whether a sentence of the document begins and ends just there. */
    private readonly isSentence: (at: Range) => boolean,
    private anchors: Anchor[] = [],
  ) {}

  get all(): readonly Anchor[] {
    this.recover();
    for (const { start, text } of this.insertions.splice(0)) {
      for (const { anchor, clipping } of this.clipboard?.paste(text, start) ?? []) {
        this.clippings.set(anchor, clipping);
        this.replace([], [anchor]);
      }
    }
    const isOver = (anchor: Anchor) =>
      anchor.isPasted &&
      (anchor.state === 'lost' || this.clippings.get(anchor)?.isGone() === false);
    if (this.anchors.some(isOver)) this.replace(this.anchors.filter(isOver), []);
    return this.anchors;
  }

  replace(old: readonly Anchor[], added: readonly Anchor[]): void {
    const gone = new Set(old);
    this.anchors = [...this.anchors.filter((anchor) => !gone.has(anchor)), ...added];
    if (added.length > 0) this.former ??= new FormerText(this.text.slice(0, this.text.length));
  }

  /** The anchors that reach into a range, of all layers. Lost ones are nowhere. */
  over(range: Range): Anchor[] {
    return this.all.filter((anchor) => anchor.state !== 'lost' && overlap(anchor, range));
  }

  /** Takes a layer's entries as the store has them now, and looks for the new ones. */
  update(
    layerId: string,
    entries: readonly Entry[],
    entryWith?: (id: string) => Entry | undefined,
  ): void {
    const byId = new Map(entries.map((entry) => [entry.id, entry]));
    const [own, gone, sought] = [new Map<string, Anchor>(), [] as Anchor[], [] as Anchor[]];
    for (const anchor of this.all.filter((each) => each.layerId === layerId)) {
      const { id } = anchor.entry;
      const entry = anchor.isPasted ? entryWith?.(id) : byId.get(id);
      if (entry && entry !== anchor.entry && needsSearch(anchor, entry)) sought.push(anchor);
      if (entry) anchor.entry = entry;
      else gone.push(anchor);
      if (!anchor.isPasted) own.set(id, anchor);
    }
    const added = entries.flatMap((entry) => (own.has(entry.id) ? [] : lostAnchor(layerId, entry)));
    this.replace(gone, added);
    if (added.length + sought.length === 0) return;
    this.search([...sought, ...added], { start: 0, end: this.text.length });
    for (const anchor of added) own.set(anchor.entry.id, anchor);
    const isNew = new Set(added);
    entries.forEach(({ id }, index) => {
      const anchor = own.get(id)!;
      if (anchor.state === 'lost' && isNew.has(anchor))
        anchor.start = anchor.end = own.get(entries[index - 1]?.id ?? '')?.start ?? 0;
    });
  }

  /** Call for each change of the text, in the order of the changes. */
  edited(edit: Edit): void {
    const shift = edit.text.length - (edit.end - edit.start);
    this.insertions = this.insertions.flatMap((each) =>
      each.start >= edit.end
        ? { ...each, start: each.start + shift }
        : each.start + each.text.length <= edit.start
          ? each
          : [],
    );
    if (edit.text.length > 1) this.insertions.push(edit);
    if (!this.former) return;
    this.follow(edit, this.former);
    this.former.edited(edit);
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

  /** The anchors whose neighbours, or whose number among equal sentences, may have changed. */
  takeOutdated(): Anchor[] {
    const standing = this.all.filter(({ state }) => state === 'exact' || state === 'moved');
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

  private follow(edit: Edit, former: FormerText): void {
    let known: TextAlignment | undefined;
    const removed = () => former.slice(edit.start, edit.end);
    const align = () => (known ??= new TextAlignment(removed(), edit.text));
    // A key that is typed over a selection keeps nothing of it.
    const isReplacement = edit.end > edit.start && edit.text.length > 1;
    const clippings: Clipping[] = [];
    for (const anchor of this.anchors) {
      const isInside = anchor.start >= edit.start && anchor.end <= edit.end;
      if (isReplacement && !anchor.isPasted && (isInside || anchor.state === 'lost'))
        this.replaced.add(anchor);
      const held = edit.end - edit.start > 1 && overlap(anchor, edit) ? placesOf(anchor) : [];
      follow(anchor, edit, isReplacement ? align : undefined);
      const places = held.map((at, index) =>
        at && !anchor.places[index] && at.start >= edit.start && at.end <= edit.end
          ? { start: at.start - edit.start, end: at.end - edit.start }
          : undefined,
      );
      if (places.some(Boolean)) clippings.push(this.clippingOf(anchor, places));
    }
    if (clippings.length > 0) this.clipboard?.add(removed(), clippings);
  }

  private clippingOf(anchor: Anchor, places: Clipping['places']): Clipping {
    const { layerId, entry } = anchor;
    const earlier = this.clippings.get(anchor);
    const isGone = () => {
      this.recover();
      const home = this.anchors.find((each) => !each.isPasted && each.entry.id === entry.id);
      return !home?.places.some((at, index) => at && places[index]) && earlier?.isGone() !== false;
    };
    return { layerId, entry, places, isGone };
  }

  /** The range, with room on each side for any anchor's sentence and context. */
  private widened({ start, end }: Range, anchors: readonly Anchor[]): Range {
    const longest = anchors.reduce(
      (most, { entry }) => Math.max(most, keyOf(entry.words).length),
      0,
    );
    const reach = CONTEXT_REACH + 3 * longest;
    return { start: Math.max(0, start - reach), end: Math.min(this.text.length, end + reach) };
  }

  /** Looks in the text that has changed for words that are missing. */
  private recover(): void {
    const fresh = this.fresh.splice(0);
    if (this.replaced.size > 0) restore([...this.replaced], this.text.slice(0, this.text.length));
    this.replaced.clear();
    const wanted = fresh.length > 0 ? this.anchors.filter(isIncomplete) : [];
    for (const stretch of wanted.length > 0 ? fresh : [])
      this.search(wanted.filter(isIncomplete), this.widened(stretch, wanted), fresh);
  }

  private search(wanted: readonly Anchor[], { start, end }: Range, fresh?: Range[]): void {
    const text = this.text.slice(start, end);
    locate(wanted, this.anchors, { text, offset: start, fresh, isSentence: this.isSentence });
  }
}

export const byLayer = (anchors: readonly Anchor[]) => groupedBy(anchors, ({ layerId }) => layerId);
