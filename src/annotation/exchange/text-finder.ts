// Finds a corpus's texts among those of the workspace, however they are spaced or marked up.
import { groupedBy } from '../../base/grouped-by';
import type { Range } from '../../base/range';
import { idOf } from '../../corpus/record';
import type { Doc } from '../../document/doc';
import { SpelledText } from '../../text/prose';
import { type FileRecord, isPlain, type ProjectText, recordsOf } from '../anchoring/project-text';
import { withoutSpace } from '../store/entry';
import { SpelledFile } from './spelled-file';

/** Texts are looked up by so many of their first characters. */
const KEY_LENGTH = 16;
/** A shorter text may be in a file by chance. */
const TELLING_LENGTH = 30;

export interface Found {
  file: ProjectText;
  /** How much of the file the text is. */
  scope: 'file' | 'record' | 'part';
  /** The file's own text and id for it, unless it is a part. */
  record?: FileRecord;
  /** Where characters of the text, counted without its white space, are in the file. */
  placeOf(letters: Range): Range;
}

export interface Searched {
  file: ProjectText;
  /** The identity of the document that was imported to an offset, if one was. */
  ownerAt(offset: number): string | undefined;
}

/**
 * A document's name or id. Two documents with different identities are never one, whatever their
 * texts.
 */
export const identityOf = (doc: Pick<Doc, 'fields' | 'name'>): string | undefined =>
  doc.name ?? idOf(doc);

/** All of a record, or without one all of the file. */
export function wholeOf(file: ProjectText, given?: FileRecord): Found {
  const spelled = new SpelledText({ start: 0, end: file.text.length }, file.text);
  const record = given ?? { name: file.path, spelled, fields: new Map() };
  let offsets: number[] | undefined;
  return {
    file,
    scope: given ? 'record' : 'file',
    record,
    placeOf({ start, end }) {
      offsets ??= Array.from(record.spelled.text.matchAll(/\S/g), ({ index }) => index);
      return {
        start: record.spelled.toFile(offsets[start]!),
        end: record.spelled.toFile(offsets[end - 1]! + 1),
      };
    },
  };
}

interface Candidate extends Found, Range {
  owner: string | undefined;
}

function candidateOf(found: Found, length: number, searched: Searched): Candidate {
  const { start, end } = found.placeOf({ start: 0, end: length });
  return Object.assign(found, { start, end, owner: searched.ownerAt(start) });
}

function* wholesIn(
  searched: Searched,
  spellings: ReadonlySet<string>,
): Generator<[string, Candidate]> {
  const { file } = searched;
  const records = typeof file.syntax === 'string' ? [] : recordsOf(file);
  for (const record of isPlain(file.syntax) ? [undefined, ...records] : records) {
    const spelling = withoutSpace(record?.spelled.text ?? file.text);
    if (spellings.has(spelling))
      yield [spelling, candidateOf(wholeOf(file, record), spelling.length, searched)];
  }
}

/** Finds wanted texts inside a file, by the file's words and so without its markup. */
function* partsIn(
  searched: Searched,
  texts: ReadonlySet<string>,
  lengthsByKey: ReadonlyMap<string, number[]>,
  lengths: readonly number[],
): Generator<[string, Candidate]> {
  const file = new SpelledFile(searched.file);
  const { words, spelling } = file;
  for (const [index, { at, record, startsSentence }] of words.entries()) {
    const keys = (startsSentence ? lengths : [KEY_LENGTH]).map((length) =>
      spelling.slice(at, at + length),
    );
    for (const length of new Set(keys.flatMap((key) => lengthsByKey.get(key) ?? []))) {
      const wanted = spelling.slice(at, at + length);
      if (wanted.length < length || !texts.has(wanted)) continue;
      const last = file.wordAt(at + wanted.length - 1);
      const next = words[last + 1];
      const isInOne = words[last]!.record === record;
      if (
        (next?.at ?? spelling.length) !== at + wanted.length ||
        !(isInOne || isPlain(searched.file.syntax))
      )
        continue;
      const isWhole = words[index - 1]?.record !== record && isInOne && next?.record !== record;
      const found: Found = {
        file: searched.file,
        scope: isWhole ? 'record' : 'part',
        record: isWhole ? record : undefined,
        placeOf: ({ start, end }) => file.placeOf({ start: at + start, end: at + end }),
      };
      yield [wanted, candidateOf(found, wanted.length, searched)];
    }
  }
}

const idsOf = ({ owner, record }: Candidate) => owner ?? (record && idOf(record));

/** A place for each text that has one, and never the same for two. */
export function findTexts(docs: readonly Doc[], files: readonly Searched[]): Map<Doc, Found> {
  const spellings = new Map(docs.map((doc) => [doc, withoutSpace(doc.text)]));
  const claimed = new Map<Doc, Found>();
  const used = new Map<ProjectText, Uint8Array>();
  const roomOf = ({ file, start, end }: Candidate) => {
    if (!used.has(file)) used.set(file, new Uint8Array(file.text.length));
    return used.get(file)!.subarray(start, end);
  };
  const openOf = () => docs.filter((doc) => !claimed.has(doc) && spellings.get(doc));

  /** Each document takes the first free candidate with its key. */
  function claim(
    all: readonly [string, Candidate][],
    keyOf: (candidate: Candidate) => unknown,
    keysOf: (doc: Doc) => unknown[],
  ) {
    if (all.length === 0) return;
    const waiting = groupedBy(all.toReversed(), ([spelling, each]) =>
      JSON.stringify([spelling, keyOf(each)]),
    );
    // The longest first, so that "Yes." is not placed in "Yes. I do."
    for (const doc of openOf().sort(
      (a, b) => spellings.get(b)!.length - spellings.get(a)!.length,
    )) {
      for (const key of keysOf(doc)) {
        const own = waiting.get(JSON.stringify([spellings.get(doc), key])) ?? [];
        while (own.length > 0 && roomOf(own.at(-1)![1]).includes(1)) own.pop();
        const found = claimed.has(doc) ? undefined : own.pop()?.[1];
        if (found) claimed.set(doc, found);
        if (found) roomOf(found).fill(1);
      }
    }
  }

  function claimAmong(all: readonly [string, Candidate][]): void {
    const present = new Set([
      ...all.map(([spelling]) => spelling),
      ...[...claimed.keys()].map((doc) => spellings.get(doc)!),
    ]);
    // Where most of a corpus is at hand, its short and its renumbered texts are no chance likeness.
    const atHand = new Set(
      [...groupedBy(docs, ({ file }) => file).values()].flatMap((own) =>
        2 * own.filter((doc) => present.has(spellings.get(doc)!)).length >= own.length ? own : [],
      ),
    );
    const holdersFor = (doc: Doc) => {
      const [isNamed, isTelling] = [
        identityOf(doc) !== undefined,
        spellings.get(doc)!.length >= TELLING_LENGTH,
      ];
      const isFree = atHand.has(doc) || isTelling;
      return [
        isFree && 'nobody',
        (atHand.has(doc) || (isFree && !isNamed)) && 'file',
        isFree && !isNamed && 'import',
      ].filter(Boolean);
    };
    const holderOf = (each: Candidate) => (each.owner ? 'import' : idsOf(each) ? 'file' : 'nobody');
    claim(
      all,
      (each) => idsOf(each) ?? each.record?.name,
      (doc) => [identityOf(doc), idOf(doc)].filter(Boolean),
    );
    claim(
      all.filter(([, { scope }]) => scope !== 'part'),
      holderOf,
      holdersFor,
    );
    // A record that is part of another's text is not that one, unless it was exported as a part.
    const isLoose = (doc: Doc) => !!doc.isLaidOut || !!doc.name || doc.fields.has('offset');
    claim(
      all,
      (each) => [isPlain(each.file.syntax), holderOf(each)],
      (doc) =>
        [...holdersFor(doc), ...(doc.fields.has('offset') ? ['import', 'file'] : [])].flatMap(
          (holder) =>
            isLoose(doc)
              ? [
                  [true, holder],
                  [false, holder],
                ]
              : [[true, holder]],
        ),
    );
  }

  const all = new Set(openOf().map((doc) => spellings.get(doc)!));
  claimAmong(files.flatMap((file) => [...wholesIn(file, all)]));
  const open = new Set(openOf().map((doc) => spellings.get(doc)!));
  const byKey = groupedBy(open, (each) => each.slice(0, KEY_LENGTH));
  const lengthsOf = (texts: Iterable<string>) => [
    ...new Set(Array.from(texts, ({ length }) => length)),
  ];
  const lengthsByKey = new Map([...byKey].map(([key, texts]) => [key, lengthsOf(texts)]));
  const keyLengths = lengthsOf(byKey.keys());
  if (open.size > 0)
    claimAmong(files.flatMap((file) => [...partsIn(file, open, lengthsByKey, keyLengths)]));
  return claimed;
}
