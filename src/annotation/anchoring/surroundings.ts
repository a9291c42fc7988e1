import { lastAtOrBefore } from '../../base/numbers';
import { sameItems } from '../../base/same-items';
import type { Entry } from '../store/entry';
import type { Anchor } from './anchor';
import { contextOf, findCopies } from './copies';
import { uniqueWordsOf } from './reworded';

const haveSameSurroundings = (a: Entry, b: Entry) =>
  a.before === b.before &&
  a.after === b.after &&
  a.copy?.number === b.copy?.number &&
  a.copy?.of === b.copy?.of &&
  a.isFormer === b.isFormer &&
  sameItems(a.unique ?? [], b.unique ?? []);

/** Records in the entries of anchors that stand whole what the text has around them. */
export function recordSurroundings(anchors: readonly Anchor[], text: string): void {
  const placed = findCopies(
    anchors.map(({ entry }) => entry),
    text,
  ).map((copies, index) => {
    const anchor = anchors[index]!;
    const number = 1 + lastAtOrBefore(copies, ([first]) => first!.start, anchor.start);
    const copy = copies.length > 1 ? { number, of: copies.length } : undefined;
    return { ...anchor.entry, ...contextOf(text, anchor), copy, isFormer: undefined };
  });
  uniqueWordsOf(placed, text).forEach((unique, index) => {
    const [anchor, entry] = [anchors[index]!, { ...placed[index]!, unique }];
    if (!haveSameSurroundings(entry, anchor.entry))
      anchor.entry = { ...entry, version: entry.version + Number(!!entry.file) };
    anchor.state = 'exact';
  });
}
