// A tag set's annotations as a corpus: by document, with ids and offsets.
import { groupedBy } from '../../base/grouped-by';
import { amount } from '../../base/amount';
import { sum } from '../../base/numbers';
import { aboutFormat, type OutputFormat } from '../../corpus/formats';
import { fieldsOf } from '../../corpus/record';
import { CodePoints } from '../../corpus/standoff';
import { describeLosses, type Losses, writeDocs } from '../../corpus/write-docs';
import type { Doc } from '../../document/doc';
import { annotationsBySentence, runsOf, tagsOf } from '../../document/projection';
import { annotatedTextOf, type ProjectText } from '../anchoring/project-text';
import { withoutDangling } from '../editing/add';
import { isLabelled, type Row } from '../store/entry';
import type { Store } from '../store/store';
import { summaryOf } from '../store/summary';
import { annotationsOf, docsIn, type ExportedDoc, factsOf } from './export-docs';
import { sliceOf, withSentences } from './slices';
import { isSuggested } from './suggestions';

/** The id of the one layer that an export works on. */
const LAYER = '';

export interface ExportOptions {
  format: OutputFormat;
  withUnfinished: boolean;
}

export interface ExportCounts {
  /** Sentences, in the files that have annotations. Those in dispute count as begun. */
  finished: number;
  begun: number;
  unbegun: number;
  disputed: number;
  /** Spans and tags whose words are gone, and accepted sentences that are gone whole. */
  lost: { spans: number; tags: number; sentences: number };
  /** Links, attributes and notes of which an end is missing or left out, by kind. */
  detached: [kind: string, count: number][];
  /** What the format cannot hold. */
  losses: Losses;
}

type State = 'finished' | 'begun' | 'unbegun';

function statesOf({ sentences, annotations }: Doc): State[] {
  return annotationsBySentence(sentences, annotations).map((own, at) => {
    const tags = tagsOf(sentences[at]!, own);
    return tags.every(Boolean) ? 'finished' : tags.some(Boolean) ? 'begun' : 'unbegun';
  });
}

const withFields = (doc: Doc, more: object): Doc => ({
  ...doc,
  fields: new Map([...doc.fields, ...fieldsOf(more)]),
});

/**
 * The finished parts of a document. Where a format cannot leave a sentence open, each run of
 * finished ones is a text whose `offset` says where it starts.
 */
function finishedPartsOf(doc: Doc, states: readonly State[], format: OutputFormat): Doc[] {
  if (states.every((state) => state === 'finished')) return [doc];
  const runs = runsOf(states.length, (at) => states[at] === 'finished').map(({ start, end }) =>
    doc.sentences.slice(start, end),
  );
  if (!aboutFormat(format).ofWholeTexts) return runs.length > 0 ? [withSentences(doc, runs)] : [];
  const points = new CodePoints(doc.text);
  return runs.map((run) =>
    withFields(sliceOf(doc, run), { offset: points.fromUnits(run[0]![0]!.start) }),
  );
}

function wordlessDocsOf(store: Store): ExportedDoc[] {
  return store.rowsOf('record').map((record) => {
    const rows = new Set([record]);
    for (const { id } of rows) for (const link of store.dependentsOf(id)) rows.add(link);
    const said = withoutDangling([...rows].map((row) => ({ ...row, at: undefined })));
    return {
      ...factsOf(record),
      text: record.record!.padding?.join('') ?? '',
      sentences: [],
      annotations: annotationsOf(said, record.id, () => []),
    };
  });
}

/** Imported documents keep their order. Any other follows the one before it in the files. */
function inImportedOrder(docs: readonly ExportedDoc[]): ExportedDoc[] {
  let last = -1;
  return docs
    .map((doc) => ({ doc, order: (last = doc.order ?? last) }))
    .sort((a, b) => a.order - b.order)
    .map(({ doc }) => doc);
}

function lostOf(
  store: Store,
  standing: ReadonlySet<string>,
  found: ReadonlySet<string>,
): ExportCounts['lost'] {
  const entries = [...store.documents.values()].flat();
  const gone = new Map(
    entries.flatMap(({ rows }) =>
      rows.flatMap((row) =>
        standing.has(row.id) || isSuggested(row) ? [] : [[row.id, row] as const],
      ),
    ),
  );
  const countOf = (kind: Row['kind']) =>
    [...gone.values()].filter((row) => row.kind === kind).length;
  const isGone = ({ id, isFormer, rows }: (typeof entries)[number]) =>
    !found.has(id) && !isFormer && rows.some((row) => isLabelled(row) || row.kind === 'review');
  return { spans: countOf('span'), tags: countOf('tag'), sentences: entries.filter(isGone).length };
}

/** Exports a tag set. `texts` need hold only the annotated files. */
export function exportStore(
  store: Store,
  texts: readonly ProjectText[],
  { format, withUnfinished }: ExportOptions,
) {
  const [standing, found] = [new Set<string>(), new Set<string>()];
  const all = texts.flatMap((file) => {
    const entries = store.documents.get(file.path);
    if (!entries) return [];
    const excerpt = annotatedTextOf(file, [[LAYER, entries]]).excerpt(LAYER, undefined, true);
    for (const { entry } of excerpt.anchors) found.add(entry.id);
    for (const { row, parts } of excerpt.placements)
      if (parts.every(({ range }) => range)) standing.add(row.id);
    return docsIn(file, excerpt, !!aboutFormat(format).standoff);
  });
  const docs = inImportedOrder([...all, ...wordlessDocsOf(store)]);
  const states = docs.map(statesOf);
  const isUnfinished = docs.map(({ isOpen }, at) =>
    states[at]!.some(
      (state) =>
        state === 'begun' ||
        (state === 'unbegun' && !(isOpen && states[at]!.every((each) => each === state))),
    ),
  );
  // Tables are made of such records, so each has the key if one has.
  const isMarked = isUnfinished.includes(true);
  const chosen = docs.flatMap((doc, at) =>
    withUnfinished
      ? isMarked
        ? withFields(doc, { unfinished: states[at]!.some((state) => state !== 'finished') })
        : doc
      : finishedPartsOf(doc, states[at]!, format),
  );
  const { files, losses } = writeDocs(chosen, format, { layer: store.header.layer });
  const written = new Set(chosen.flatMap(({ annotations }) => annotations.map(({ id }) => id)));
  const detached = new Map(
    [...store.rows()].flatMap(({ id, kind, ends }) =>
      ends && !written.has(id) ? [[id, kind] as const] : [],
    ),
  );
  const countOf = (state: State) =>
    sum(states.map((own) => own.filter((each) => each === state).length));
  const counts: ExportCounts = {
    finished: countOf('finished'),
    begun: countOf('begun'),
    unbegun: countOf('unbegun'),
    disputed: summaryOf(store).disputed.length,
    lost: lostOf(store, standing, found),
    detached: [...groupedBy(detached.values(), (kind) => kind)].map(([kind, { length }]) => [
      kind,
      length,
    ]),
    losses,
  };
  return { files, counts };
}

export function describeExport(
  counts: ExportCounts,
  { format, withUnfinished }: ExportOptions,
): string {
  const { finished, begun, unbegun, disputed, lost, detached } = counts;
  const unfinished = `${amount(begun + unbegun, 'unfinished sentence')} (${begun} begun)`;
  const gone = [
    lost.sentences > 0 && amount(lost.sentences, 'sentence'),
    lost.spans > 0 && amount(lost.spans, 'span'),
    lost.tags > 0 && amount(lost.tags, 'tag'),
  ].filter(Boolean);
  const leftOut = [
    !withUnfinished && begun + unbegun > 0 && unfinished,
    disputed > 0 && `what is in dispute in ${amount(disputed, 'sentence')}`,
    gone.length > 0 && `${gone.join(' and ')} whose text is gone`,
    detached.length > 0 &&
      `${detached.map(([kind, count]) => amount(count, kind === 'label' ? 'document label' : kind)).join(' and ')} with an end that is missing or left out`,
  ].filter(Boolean);
  const also = withUnfinished && begun + unbegun > 0 ? ` and ${unfinished}` : '';
  return [
    `Exported ${amount(finished, 'finished sentence')}${also}.`,
    leftOut.length > 0 && `Left out: ${leftOut.join('; ')}.`,
    describeLosses(counts.losses, format),
  ]
    .filter(Boolean)
    .join(' ');
}
