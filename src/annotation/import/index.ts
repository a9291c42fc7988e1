// Makes a corpus part of a tag set, anchored to the workspace's texts.
import { entriesByDocument } from '../entry';
import { amount } from '../../base/amount';
import { groupedBy } from '../../base/grouped-by';
import { InputError } from '../../base/problem';
import { tagsOf } from '../../corpus/format';
import type { Sentence } from '../../corpus/sentence';
import { OUTSIDE } from '../../document/iob';
import { isCorpus, type ProjectText, projectTextOf } from '../project-text';
import { labelsOf, type Store, wordLayerFor } from '../store';
import { summaryOf } from '../summary';
import { entriesWith } from './entries';
import { fileOfTexts, type SourceText, sourceTextsOf } from './source-texts';
import { SpelledFile } from './spelled-file';
import { findTexts } from './text-finder';

const TEXTS_FOLDER = 'texts';

export interface ImportPlan {
  sentences: readonly Sentence[];
  /** Absent for a new tag set. */
  store: Store | undefined;
  /** All of the workspace's. */
  texts: readonly ProjectText[];
  /** Those that are being imported, by their paths in the workspace. */
  sources: ReadonlySet<string>;
  /** Whether a text without spans has not been annotated yet, and is not one that has none. */
  isEmptyOpen: boolean;
  isTaken(path: string): boolean;
}

export interface Imported {
  store: Store;
  /** The texts that the workspace lacked. */
  written: { path: string; content: string }[];
  /** The files that hold the corpus's texts. */
  documents: string[];
  /** Counts of sentences: new to the tag set, in it already, and new with other tags than it has. */
  added: number;
  known: number;
  disputed: number;
  /** Texts with no span. */
  empty: number;
}

function layerOf({ sentences, store }: ImportPlan): Store['layer'] {
  const tags = tagsOf(sentences);
  if (tags.size === 0)
    throw new InputError(
      'There are no tags to import. To annotate plain texts, put them in the workspace.',
    );
  const isSpans = [...tags].every((tag) => /^(?:O$|[BI]-.)/su.test(tag));
  if (!store) return isSpans ? 'ner' : wordLayerFor(tags);
  if (isSpans === (store.layer === 'ner')) return store.layer;
  const [theirs, ours] = isSpans
    ? ['spans', 'a tag for each word']
    : ['a tag for each word', 'spans'];
  throw new InputError(
    `The tag set has ${ours}, but the corpus has ${theirs}. Import it into another tag set, or choose another layer.`,
  );
}

const hasNoSpan = ({ record, sentences }: SourceText) =>
  !!record &&
  sentences.length > 0 &&
  sentences.every(({ tokens }) => tokens.every(({ tag }) => tag === OUTSIDE));

/** Files with annotations are searched first, so that a second import finds what the first did. */
function searchedFiles({ store, texts, sources }: ImportPlan): ProjectText[][] {
  const annotated = entriesByDocument(store?.entries ?? []);
  const others = texts.filter(({ path }) => !annotated.has(path));
  const isOfRecords = ({ syntax }: ProjectText) =>
    typeof syntax === 'object' && syntax.records === 'json';
  return [
    [
      ...texts.filter(({ path }) => annotated.has(path)),
      ...others.filter((each) => !sources.has(each.path) && !isCorpus(each)),
    ],
    others.filter((each) => sources.has(each.path) && (isOfRecords(each) || !isCorpus(each))),
  ];
}

function locate(plan: ImportPlan, all: readonly SourceText[]) {
  const found: ReturnType<typeof findTexts> = new Map();
  const missing = () => all.filter((text) => !found.has(text));
  const search = (texts: readonly SourceText[], files: readonly ProjectText[]) => {
    for (const pair of findTexts(
      texts,
      files.map((file) => new SpelledFile(file)),
    ))
      found.set(...pair);
  };
  for (const files of searchedFiles(plan)) search(missing(), files);

  const written: Imported['written'] = [];
  for (const [file, own] of groupedBy(missing(), (text) => text.file)) {
    // An empty text goes along with the others of its file, but needs no file of its own.
    if (own.every(({ spelling }) => spelling === '')) continue;
    const { extension, content } = fileOfTexts(own);
    const stem = `${TEXTS_FOLDER}/${/([^\\/<>]*?)(?:\.[^.\\/]*)?>?$/.exec(file)![1]!}`;
    const isTaken = (path: string) =>
      plan.isTaken(path) || written.some((each) => each.path === path);
    let path = stem + extension;
    for (let count = 2; isTaken(path); count++) path = `${stem}-${count}${extension}`;
    written.push({ path, content });
    search(own, [projectTextOf(path, content, extension === '.jsonl' ? 'field:text' : undefined)]);
  }
  const lost = missing().find(({ spelling }) => spelling !== '');
  if (lost) {
    const { line = 1 } = lost.sentences[0]!.tokens[0]!;
    throw new InputError({
      file: lost.file,
      line,
      column: 1,
      cause: 'these words do not spell their text',
    });
  }
  return { found, written };
}

export function importCorpus(plan: ImportPlan): Imported {
  const layer = layerOf(plan);
  const before: Store = plan.store ?? { layer, labels: [], entries: [] };
  const all = sourceTextsOf(plan.sentences);
  const { found, written } = locate(plan, all);
  const wanted = [...found].filter(([text]) => !(plan.isEmptyOpen && hasNoSpan(text)));
  const ids = new Set(before.entries.map(({ id }) => id));
  const byDocument = new Map(entriesByDocument(before.entries));
  let known = 0;
  for (const [{ file }, own] of groupedBy(wanted, ([, place]) => place.file)) {
    const merged = entriesWith(file, byDocument.get(file.path) ?? [], own, ids);
    byDocument.set(file.path, merged.entries);
    known += merged.known;
  }
  const joined = { ...before, entries: [...byDocument.values()].flat() };
  return {
    store: { ...joined, labels: [...new Set([...labelsOf(before), ...labelsOf(joined)])] },
    written,
    documents: [...new Set([...found.values()].map(({ file }) => file.file.path))],
    added: joined.entries.length - before.entries.length,
    known,
    disputed: summaryOf(joined.entries).disputes.length - summaryOf(before.entries).disputes.length,
    empty: layer === 'ner' ? all.filter(hasNoSpan).length : 0,
  };
}

export function describeImport(name: string, imported: Omit<Imported, 'store'>): string {
  const { added, known, disputed, written } = imported;
  const where =
    written.length === 1
      ? written[0]!.path
      : `${amount(written.length, 'file')} in ${TEXTS_FOLDER}`;
  return [
    `Added ${amount(added, 'sentence')} to ${name}.`,
    known > 0 && `It had ${amount(known, 'sentence')} already.`,
    disputed > 0 &&
      `It has other tags for ${amount(disputed, 'sentence')}; both versions are kept.`,
    written.length > 0 && `The texts are in ${where}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
