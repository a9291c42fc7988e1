// Works out how a corpus becomes part of a tag set. It writes nothing.
import { amount } from '../../base/amount';
import { groupedBy } from '../../base/grouped-by';
import { lastAtOrBefore, sum } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { hullOf } from '../../base/range';
import { CONLLU_LAYERS } from '../../corpus/conllu-block';
import { formatFields } from '../../corpus/record';
import type { Doc } from '../../document/doc';
import { annotationsBySentence } from '../../document/projection';
import {
  annotatedTextOf,
  isCorpus,
  plainSentences,
  type ProjectText,
} from '../anchoring/project-text';
import { type Addition, adding, withoutDangling } from '../editing/add';
import { declaring, setting, wordLayerFor } from '../editing/relabel';
import type { Draft } from '../store/draft';
import { isLabelled, type Stored, withoutSpace } from '../store/entry';
import { hashOf, idsFrom, type NewId } from '../store/ids';
import { type Header, Store } from '../store/store';
import { copiesFor, type TextCopy, TEXTS_FOLDER } from './copies';
import { factsOf } from './export-docs';
import { placeDoc, PlainCuts, recordOf, withoutWords } from './placed-doc';
import { sliceOf } from './slices';
import { asSuggestions, countUnsuggested, isPredicted, isSuggested } from './suggestions';
import { findTexts, identityOf, type Searched } from './text-finder';

/** The id of the one layer that an import works on. */
const LAYER = '';

export interface ImportPlan {
  docs: readonly Doc[];
  /** The column that the tags were read from, if the corpus has CoNLL-U's. */
  layer?: string | number;
  /** The tag set's store; absent for a new tag set. */
  store: Store | undefined;
  /** The workspace's texts, without the files that are being imported. */
  texts: readonly ProjectText[];
  /** Whether a text without spans has not been annotated yet, and is not one that has none. */
  isEmptyOpen: boolean;
  /** By default, only Label Studio's predictions are suggestions. */
  as?: 'annotations' | 'suggestions';
  isTaken: (path: string) => boolean;
}

export interface Imported {
  header: Header;
  drafts: Draft[];
  /** The texts that the workspace lacked. */
  written: TextCopy[];
  /** The files that hold the corpus's texts. */
  documents: string[];
  /** Counts of sentences: new to the tag set, and in it already. */
  added: number;
  known: number;
  /** Texts with no span. */
  empty: number;
  /** Annotations of texts that have no word to hold them. */
  wordless: number;
  suggestions: number;
  /** Links and the like, of texts that came as suggestions. */
  unsuggested: number;
}

function headerOf({ docs, store, layer }: ImportPlan): Header {
  const all = docs.flatMap(({ annotations }) => annotations);
  if (all.every(({ kind }) => kind === 'sentence'))
    throw new InputError(
      'There are no tags to import. To annotate plain texts, put them in the workspace.',
    );
  const tags = new Set(
    all.flatMap((each) => (isLabelled(each) && each.kind === 'tag' ? each.label : [])),
  );
  const isSpans = tags.size === 0;
  if (!store)
    return {
      layer: isSpans
        ? 'ner'
        : (CONLLU_LAYERS.find((name) => name === layer && name !== 'ner') ?? wordLayerFor(tags)),
    };
  if (isSpans === store.isSpans) return store.header;
  const [theirs, ours] = isSpans
    ? ['spans', 'a tag for each word']
    : ['a tag for each word', 'spans'];
  throw new InputError(
    `The tag set has ${ours}, but the corpus has ${theirs}. Import it into another tag set, or choose another layer.`,
  );
}

const hasNoSpan = ({ isLaidOut, annotations }: Doc) =>
  !isLaidOut && annotations.some(({ kind }) => kind === 'review') && !annotations.some(isLabelled);

const hasOverlaps = ({ annotations }: Doc) => {
  const spans = annotations.filter((each) => isLabelled(each) && each.kind === 'span');
  const ranges = spans
    .flatMap(({ at }) => at!.filter(({ start, end }) => start < end))
    .sort((a, b) => a.start - b.start);
  return ranges.some(({ end }, index) => end > (ranges[index + 1]?.start ?? Infinity));
};

/**
 * The files in which imported texts are looked for. Files with annotations come first, so that a
 * second import finds what the first did.
 */
function searchedOf(texts: readonly ProjectText[], store: Store): Searched[] {
  const [annotated, others] = [true, false].map((wanted) =>
    texts.filter(({ path }) => store.documents.has(path) === wanted),
  );
  return [...annotated!, ...others!.filter((each) => !isCorpus(each))].map((file) => {
    let owners: { start: number; end: number; identity: string | undefined }[] | undefined;
    const ownersOf = () =>
      annotatedTextOf(file, [[LAYER, store.documents.get(file.path)!]])
        .excerpt(LAYER)
        .all.flatMap(({ row, at }) =>
          row.record ? { ...hullOf(at), identity: identityOf(factsOf(row)) } : [],
        )
        .sort((a, b) => a.start - b.start);
    return {
      file,
      ownerAt(offset) {
        owners ??= store.documents.has(file.path) ? ownersOf() : [];
        const owner = owners[lastAtOrBefore(owners, ({ start }) => start, offset)];
        return owner && owner.start <= offset && offset < owner.end ? owner.identity : undefined;
      },
    };
  });
}

/** A corpus that marks no documents is a list of sentences, each of which may be anywhere. */
const isList = ({ isLaidOut, fields, annotations }: Doc) =>
  !!isLaidOut && fields.size === 0 && annotations.every(({ at }) => at);

function sentencesOf(doc: Doc): Doc[] {
  const own = annotationsBySentence(doc.sentences, doc.annotations);
  return doc.sentences.map((words, at) => sliceOf({ ...doc, annotations: own[at]! }, [words]));
}

/** Where each text goes. What is `loose` is no document of its own: a sentence of a list, or a part that was exported. */
function locate(docs: readonly Doc[], plan: ImportPlan, store: Store) {
  const searched = searchedOf(plan.texts, store);
  const parts = new Map(
    docs.map((doc) => [doc, isList(doc) && searched.length > 0 ? sentencesOf(doc) : [doc]]),
  );
  const found = findTexts([...parts.values()].flat(), searched);
  const loose = new Set(
    docs.filter(
      (doc) =>
        doc.fields.has('offset') &&
        found.get(doc)?.scope === 'part' &&
        doc.annotations.every(({ at, ends }) => at ?? ends),
    ),
  );
  const all = [...parts].flatMap(([doc, own]) => {
    if (own[0] === doc || !own.some((part) => found.has(part))) return doc;
    for (const part of own) loose.add(part);
    const missing = doc.sentences.filter((_, at) => !found.has(own[at]!));
    return [
      ...own.filter((part) => found.has(part)),
      ...(missing.length > 0
        ? [
            laidOutAnew(
              doc,
              own.filter((part) => !found.has(part)),
            ),
          ]
        : []),
    ];
  });
  const copies = copiesFor(
    all.filter((doc) => !found.has(doc)),
    plan.isTaken,
  );
  return { all, loose, found: new Map([...found, ...copies.found]), written: copies.written };
}

/** Joins a list of sentences into one text again. */
function laidOutAnew(doc: Doc, sentences: readonly Doc[]): Doc {
  let next = 0;
  const moved = sentences.map(({ text, sentences: [words], annotations }) => {
    const shift = next;
    const move = <At extends { start: number; end: number }>(at: At) => ({
      ...at,
      start: at.start + shift,
      end: at.end + shift,
    });
    next += text.length + 1;
    return {
      words: words!.map(move),
      annotations: annotations.map((each) => ({ ...each, at: each.at!.map(move) })),
    };
  });
  const text = sentences.map((each) => `${each.text}\n`).join('');
  return {
    ...doc,
    text,
    sentences: moved.map(({ words }) => words),
    annotations: moved.flatMap(({ annotations }) => annotations),
  };
}

/**
 * The rows of texts that have no words. A text without words has no place in any file, so its
 * record stands by itself.
 */
function wordlessRows(records: readonly [Doc, Addition][], store: Store, newId: NewId): Stored[] {
  const keyOf = ({ record, source }: Addition | Stored) =>
    JSON.stringify([record!.fields, record!.name, record!.padding, source]);
  const known = groupedBy(store.rowsOf('record'), keyOf);
  return records.flatMap(([doc, record]) => {
    if (known.get(keyOf(record))?.pop()) return [];
    const said = doc.annotations.flatMap((each, order) =>
      each.at ? [] : withoutWords(each, record.id, order),
    );
    const all = withoutDangling([record, ...said]);
    const ids = new Map(all.map(({ id }) => [id, newId()]));
    return all.map(({ id, ends, ...rest }) => ({
      ...rest,
      id: ids.get(id)!,
      at: ends ? undefined : [],
      ends: ends?.map((end) => ({ ...end, id: ids.get(end.id)! })),
    }));
  });
}

export function planImport(given: ImportPlan): Imported {
  const header = headerOf(given);
  const guessed = new Set(
    given.docs.filter((doc) => (given.as ? given.as === 'suggestions' : isPredicted(doc))),
  );
  const plan = {
    ...given,
    docs: given.docs.map((doc) => (guessed.has(doc) ? asSuggestions(doc) : doc)),
  };
  const store = plan.store ?? new Store(header);
  const labels = new Set(
    given.docs.flatMap(({ annotations }) =>
      annotations.filter(isLabelled).map(({ label }) => label),
    ),
  );
  const drafts: Draft[] = [{ put: declaring(store, [...labels].sort()) }];
  if (!store.setting('overlap') && plan.docs.some(hasOverlaps))
    drafts.push(setting('overlap', 'true'));

  const hasWords = ({ text, sentences }: Doc) => sentences.length > 0 && withoutSpace(text) !== '';
  const { all, loose, found, written } = locate(plan.docs.filter(hasWords), plan, store);
  const contents = plan.docs.map(({ text, fields, annotations }) =>
    hashOf(text + formatFields(fields) + JSON.stringify(annotations)),
  );
  const newId = idsFrom(
    hashOf(JSON.stringify([store.size, contents, written.map(({ path }) => path)])),
  );
  const first =
    1 +
    [...store.rows()].reduce(
      (most, { record, order = 0 }) => (record ? Math.max(most, order) : most),
      -1,
    );
  const numbers = new Map([...new Set([...plan.docs, ...all])].map((doc, at) => [doc, at]));
  const recordFor = (doc: Doc) => recordOf(doc, `${numbers.get(doc)!}`, first + numbers.get(doc)!);
  const wordless = plan.docs.filter((doc) => !hasWords(doc));
  drafts.push({
    put: wordlessRows(
      wordless.map((doc) => [doc, recordFor(doc)]),
      store,
      newId,
    ),
  });

  const byFile = groupedBy(all, (doc) => found.get(doc)!.file);
  const counts = [...byFile].map(([file, docs]) => {
    const plain = new PlainCuts(plainSentences(file.text, file.syntax)(0, file.text.length));
    const placed = docs
      .map((doc) => {
        const isOpen = plan.isEmptyOpen && hasNoSpan(doc);
        const annotations = doc.annotations.filter(({ kind }) => !isOpen || kind !== 'review');
        const own = placeDoc({ ...doc, annotations }, found.get(doc)!, plain, recordFor(doc));
        return {
          ...own,
          additions: loose.has(doc) ? own.additions : [own.record, ...own.additions],
        };
      })
      .sort((a, b) => a.record.at[0]!.start - b.record.at[0]!.start);
    const text = annotatedTextOf(file, [[LAYER, store.documents.get(file.path) ?? []]]);
    const { draft, ...count } = adding(
      text,
      LAYER,
      {
        sentences: placed.flatMap(({ sentences }) => sentences),
        additions: withoutDangling(placed.flatMap(({ additions }) => additions)),
      },
      newId,
    );
    drafts.push(draft);
    return count;
  });
  return {
    header,
    drafts,
    written,
    documents: [...byFile.keys()].map(({ path }) => path),
    added: sum(counts.map(({ added }) => added)),
    known: sum(counts.map(({ known }) => known)),
    suggestions: sum(plan.docs.map(({ annotations }) => annotations.filter(isSuggested).length)),
    unsuggested: sum([...guessed].map(countUnsuggested)),
    empty: plan.docs.filter(hasNoSpan).length,
    wordless: sum(
      wordless.map(({ annotations }) => annotations.filter(({ kind }) => kind === 'span').length),
    ),
  };
}

/** The message after an import. `disputed` counts the sentences that the import has put in dispute. */
export function describeImport(
  name: string,
  { added, known, written, wordless, suggestions, unsuggested }: Imported,
  disputed: number,
): string {
  const where =
    written.length === 1
      ? written[0]!.path
      : `${amount(written.length, 'file')} in ${TEXTS_FOLDER}`;
  return [
    (added > 0 || suggestions === 0) && `Added ${amount(added, 'sentence')} to ${name}.`,
    suggestions > 0 &&
      `${name} has ${amount(suggestions, 'suggestion')} from it, to accept or reject.`,
    unsuggested > 0 &&
      `Left out: ${amount(unsuggested, 'annotation')} such as links, which cannot be suggestions.`,
    known > 0 && `It had ${amount(known, 'sentence')} already.`,
    disputed > 0 &&
      `It has other tags for ${amount(disputed, 'sentence')}; both versions are kept.`,
    wordless > 0 && `Left out: ${amount(wordless, 'span')} of texts that have no words.`,
    written.length > 0 && `The texts are in ${where}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
