// A stored sentence as a model learns it.
import { hullOf, type Range } from '../../base/range';
import type { Sentence, Token } from '../../corpus/sentence';
import { sharedToken } from '../../corpus/shared-token';
import { tagsOf } from '../../document/projection';
import { combineHashes, hashText } from '../../features/hash';
import { type Entry, isLabelled, piecesIn, withoutSpace } from './entry';
import { disputedLinksOf, placed, resolve, type Resolved } from './resolve';

/** Where the words stand, if written without spaces. */
export function placesIn({ words }: Pick<Entry, 'words'>): Range[] {
  let end = 0;
  return words.map(({ form }) => ({ start: end, end: (end += withoutSpace(form).length) }));
}

function resolvedIn(versions: readonly Entry[]): Resolved & { places: Range[] } {
  const placesOfVersions = versions.map(placesIn);
  const given = versions.flatMap((entry, version) =>
    entry.rows.flatMap((row) => {
      const places = placesOfVersions[version]!;
      const own = piecesIn(row, entry.id).filter(({ start, end }) => start < end);
      const at = own.map(({ start, end }) => hullOf(places.slice(start, end)));
      return at.length > 0 ? placed(row, at) : [];
    }),
  );
  const { agreed, disputes, all } = resolve(given, versions);
  return { agreed, disputes, all, places: placesOfVersions[0]! };
}

const cutCount = ({ rows }: Entry) => rows.filter(({ kind }) => kind === 'cut').length;

const hashOfToken = ({ text, hidden, tag = '' }: Token) =>
  combineHashes(hashText(text) + (hidden ? 1 : 0), hashText(tag));

/**
 * A stored sentence with what all its versions say. Offsets count in its words without spaces. A
 * store has thousands, so the annotations at their offsets are kept only once they are asked for.
 */
export class Example {
  /** The stored versions of the sentence; the first one's words are used. */
  readonly versions: readonly Entry[];
  /** The words with their tags. */
  readonly sentence: Sentence;
  readonly isDisputed: boolean;
  readonly isFinished: boolean;
  /** Whether it is worth learning. What is left of a reworded sentence is not, unless it holds a label. */
  readonly isTelling: boolean;
  /** A hash of the words and tags, which stays the same when the sentence moves. */
  readonly hash: number;
  /** The label of each span or tag that starts here. */
  readonly labels: readonly string[];
  private kept?: ReturnType<typeof resolvedIn>;

  constructor(given: readonly Entry[]) {
    const versions = (this.versions = given.toSorted((a, b) => cutCount(b) - cutCount(a)));
    const { agreed, disputes, all, places } = resolvedIn(versions);
    const tags = tagsOf(places, agreed);
    const tokens = versions[0]!.words.map(({ form, hidden }, at) =>
      sharedToken(form, tags[at], hidden),
    );
    this.sentence = { tokens };
    this.isDisputed =
      disputes.length > 0 || versions.some((each) => disputedLinksOf(each).length > 0);
    this.isFinished = tokens.every(({ hidden, tag }) => hidden ?? tag);
    this.isTelling = versions.every(({ isFormer }) => isFormer)
      ? agreed.some(isLabelled)
      : tags.some(Boolean);
    this.hash = tokens.reduce((hash, token) => combineHashes(hash, hashOfToken(token)), 0);
    this.labels = all
      .filter(
        ({ row }) => isLabelled(row) && versions.some(({ id }) => id === row.at![0]!.sentence),
      )
      .map(({ label }) => label);
  }

  get places(): Range[] {
    return this.resolved.places;
  }

  get agreed(): Resolved['agreed'] {
    return this.resolved.agreed;
  }

  get disputes(): Resolved['disputes'] {
    return this.resolved.disputes;
  }

  get all(): Resolved['all'] {
    return this.resolved.all;
  }

  private get resolved() {
    return (this.kept ??= resolvedIn(this.versions));
  }
}
