// A tag set's annotations as a corpus: by document, with ids and offsets.
import { amount } from '../base/amount';
import { groupedBy } from '../base/grouped-by';
import { commentOf } from '../corpus/conllu-block';
import { parseObject } from '../corpus/json/records';
import { docOf, otherFieldsOf, type TextRecord } from './text-record';
import { unitOf } from '../corpus/json/counting';
import { spanItemsOf } from '../corpus/json/span-items';
import { fieldsIn, fieldsOf, idOf, valuesOf } from '../corpus/record';
import type { Sentence, Token } from '../corpus/sentence';
import { CodePoints } from '../corpus/standoff';
import { aboutFormat, type OutputFormat } from '../corpus/formats';
import { formatCorpus } from '../corpus/write';
import { writeDocs } from '../corpus/write-docs';
import { withWholeOffsets } from '../text/shares';
import type { Anchor } from './anchoring/anchor';
import { entriesByDocument, type Entry, hasTags } from './entry';
import { RECORD_KEY } from './import/entries';
import { annotatedTextOf, type ProjectText, recordAt, recordsOf } from './project-text';
import { extentOf, placeOf } from '../document/sentence';
import type { Store } from './store';

const LAYER = '';

export interface ExportOptions {
  format: OutputFormat;
  withUnfinished: boolean;
}

/** Of sentences, in the files that have annotations. */
export interface ExportCounts {
  finished: number;
  /** Those in dispute too. */
  begun: number;
  unbegun: number;
  /** Their text is gone. */
  lost: number;
}

interface Document {
  record: TextRecord;
  sentences: Token[][];
}

const isFinished = (tokens: readonly Token[]) => tokens.every(({ tag, hidden }) => hidden ?? tag);
const isBegun = (tokens: readonly Token[]) => tokens.some(({ tag }) => tag);

function importedFields(anchors: readonly Anchor[] = []) {
  const comments = anchors.flatMap(({ entry }) => entry.comments ?? []).map(commentOf);
  const source = comments.find(([key]) => key === RECORD_KEY)?.[1] ?? '';
  return fieldsIn(source, parseObject(source) ?? {});
}

function documentsOf(file: ProjectText, entries: readonly Entry[], format: OutputFormat) {
  const annotated = annotatedTextOf(file, [[LAYER, entries]]);
  // A standoff format's documents are files.
  const isOneText =
    aboutFormat(format).standoff &&
    typeof file.syntax === 'object' &&
    file.syntax.records === 'lines';
  const records = recordsOf(isOneText ? { ...file, syntax: 'text' } : file);
  const sentences = groupedBy(annotated.sentencesIn(0, file.text.length, true), (each) =>
    recordAt(records, extentOf(each).start),
  );
  const standing = annotated.anchors.filter(({ state }) => state !== 'lost');
  const anchors = groupedBy(standing, ({ start }) => recordAt(records, start));
  const documents = records.map((each): Document => {
    const { record, name, spelled } = each;
    const fields = new Map([...record.fields, ...importedFields(anchors.get(each))]);
    const named =
      idOf({ fields }) === undefined ? new Map([...fieldsOf({ id: name }), ...fields]) : fields;
    return {
      record: { ...record, fields: named },
      sentences: (sentences.get(each) ?? []).map((sentence) =>
        withWholeOffsets(sentence.tokens).map((token, index) => {
          const { start, end } = placeOf(sentence, token);
          const tag = sentence.pins?.get(LAYER)?.[index];
          return {
            text: token.text,
            hidden: token.hidden,
            multiword: token.multiword,
            tag,
            start: spelled.fromFile(start),
            end: spelled.fromFile(end),
          };
        }),
      ),
    };
  });
  const unit = unitOf(
    documents.map(({ record: { text, fields } }) => ({
      text,
      items: spanItemsOf(valuesOf(fields)),
    })),
  );
  for (const { record } of documents) record.unit = unit;
  const lost = annotated.anchors.filter(({ state, entry }) => state === 'lost' && hasTags(entry));
  return { documents, lost: lost.length };
}

/** Each run of finished sentences as a text of its own, whose `offset` says where it starts. */
function finishedParts({ record, sentences }: Document): Document[] {
  const runs: Token[][][] = [[]];
  for (const tokens of sentences) {
    if (isFinished(tokens)) runs.at(-1)!.push(tokens);
    else runs.push([]);
  }
  return runs
    .filter(({ length }) => length > 0)
    .map((own) => {
      const [start, end] = [own[0]![0]!.start!, own.at(-1)!.at(-1)!.end!];
      const offset = new CodePoints(record.text, record.unit).fromUnits(start);
      const fields = new Map([...otherFieldsOf(record), ...fieldsOf({ offset })]);
      fields.delete('relations');
      const moved = (token: Token) => ({
        ...token,
        start: token.start! - start,
        end: token.end! - start,
      });
      return {
        record: { text: record.text.slice(start, end), fields, unit: record.unit },
        sentences: own.map((tokens) => tokens.map(moved)),
      };
    });
}

function chosenOf(document: Document, { format, withUnfinished }: ExportOptions): Document[] {
  const { record, sentences } = document;
  if (sentences.every(isFinished)) return [document];
  if (withUnfinished) {
    const fields = new Map([...record.fields, ...fieldsOf({ unfinished: true })]);
    return [{ record: { ...record, fields }, sentences }];
  }
  if (aboutFormat(format).ofWholeTexts) return finishedParts(document);
  return [{ record, sentences: sentences.filter(isFinished) }];
}

function sentencesOf({ record, sentences }: Document): Sentence[] {
  const doc = docOf(record, sentences);
  return (sentences.length > 0 ? sentences : [[]]).map((tokens, at) => ({
    tokens,
    doc,
    startsDocument: at === 0,
  }));
}

/** Only a standoff format, a pair of files for each document, has names. */
interface ExportedFile {
  name?: string;
  content: string;
}

/** `texts` need hold only the annotated files. */
export function exportStore(store: Store, texts: readonly ProjectText[], options: ExportOptions) {
  const counts: ExportCounts = { finished: 0, begun: 0, unbegun: 0, lost: 0 };
  const byDocument = new Map(entriesByDocument(store.entries));
  const chosen = texts.flatMap((file) => {
    const entries = byDocument.get(file.path);
    if (!entries) return [];
    byDocument.delete(file.path);
    const { documents, lost } = documentsOf(file, entries, options.format);
    counts.lost += lost;
    for (const tokens of documents.flatMap(({ sentences }) => sentences))
      counts[isFinished(tokens) ? 'finished' : isBegun(tokens) ? 'begun' : 'unbegun']++;
    return documents.flatMap((document) => chosenOf(document, options));
  });
  counts.lost += [...byDocument.values()].flat().filter(hasTags).length;
  const { format } = options;
  const files: ExportedFile[] = aboutFormat(format).standoff
    ? writeDocs(
        chosen.map(({ record, sentences }) => docOf(record, sentences)),
        format,
      ).files
    : [{ content: formatCorpus(chosen.flatMap(sentencesOf), format, { layer: store.layer }) }];
  return { files, counts };
}

export function describeExport(counts: ExportCounts, withUnfinished: boolean): string {
  const { finished, begun, unbegun, lost } = counts;
  const unfinished = `${amount(begun + unbegun, 'unfinished sentence')} (${begun} begun)`;
  const leftOut = [
    !withUnfinished && begun + unbegun > 0 && unfinished,
    lost > 0 && `${amount(lost, 'sentence')} whose text is gone`,
  ].filter(Boolean);
  const also = withUnfinished && begun + unbegun > 0 ? ` and ${unfinished}` : '';
  return `Exported ${amount(finished, 'finished sentence')}${also}.${leftOut.length > 0 ? ` Left out: ${leftOut.join(' and ')}.` : ''}`;
}
