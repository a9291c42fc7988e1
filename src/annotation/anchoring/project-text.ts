// A file of the project as annotations see it: its text, and where the prose in that is.
import { isStoreText } from '../store/read';
import type { Fields } from '../../document/doc';
import { lastAtOrBefore } from '../../base/numbers';
import { isList, isObject, parseObject } from '../../corpus/json/records';
import { spanItemsOf } from '../../corpus/json/span-items';
import { rowFields } from '../../corpus/tables/text-table';
import { surveySentenceRows } from '../../corpus/tables/sentence-rows';
import { isProse } from '../../corpus/options';
import { formatOfText, sampleOf } from '../../corpus/read';
import { fieldsIn, valuesOf } from '../../corpus/record';
import { detectTextField, hasTextOnEachLine, textFieldsOf } from '../../corpus/text-layout';
import {
  ProseIndex,
  recordsIn,
  sentencesOf,
  SpelledText,
  type Syntax,
  syntaxOfFile,
} from '../../text/prose';
import type { Cutter } from '../../text/segmentation';
import { inShares } from '../../text/shares';
import type { Anchor } from './anchor';
import { AnnotatedText, type SentencesIn } from './annotated-text';
import type { Entry } from '../store/entry';
import { extentOf } from '../../document/sentence';

export interface ProjectText {
  /** The file's path from the workspace folder, with slashes. */
  path: string;
  text: string;
  syntax: Syntax;
  /**
   * The cutter of the model that is shown on the file, if any. A cutter cannot be sent to a worker.
   */
  cutter?: Cutter;
}

export const TEXT_EXTENSIONS =
  'txt text md markdown mdx qmd rmd tex jsonl ndjson csv tsv ipynb'.split(' ');
/** A notebook is annotated as one text, of its Markdown cells with this between them. */
export const CELL_GAP = '\n\n';

/** The setting that holds the choices, by path. */
export const LAYOUTS_SETTING = 'textLayouts';

/** How the user wants a file read: `prose`, `lines` or `field:NAME`. */
export type LayoutChoice = string;

export function choiceIn(setting: Record<string, unknown>, path = ''): LayoutChoice | undefined {
  const choice = setting[path];
  return typeof choice === 'string' ? choice : undefined;
}

export const choiceOf = (syntax: Syntax): LayoutChoice =>
  typeof syntax === 'string'
    ? 'prose'
    : syntax.records === 'lines'
      ? 'lines'
      : `field:${syntax.field}`;

/**
 * Where a file's prose is. `named` is what the file's language or name says; data has prose only in
 * a field. Undefined if there is none.
 */
export function syntaxFor(
  path: string,
  start: string,
  choice: LayoutChoice | undefined,
  named: Syntax | 'data' = syntaxOfFile(path) ?? 'data',
): Syntax | undefined {
  if (named === 'data' && isStoreText(start.slice(0, 200))) return undefined;
  if (choice === 'prose') return named === 'data' ? 'text' : named;
  if (choice === 'lines') return { records: 'lines' };
  if (named !== 'text' && named !== 'data') return named;
  const sample = sampleOf(start.replace(/^\ufeff/, ''));
  const chosen =
    choice && textFieldsOf(sample, path).find((each) => choiceOf(each.syntax) === choice);
  const found = chosen ? chosen.syntax : detectTextField(sample, path);
  if (found ?? (named === 'data' && /\.(?:jsonl?|ndjson)$/i.test(path))) return found;
  return hasTextOnEachLine(sample) ? { records: 'lines' } : 'text';
}

function notebookText(content: string): string {
  const { cells } = parseObject(content) ?? {};
  return (isList(cells) ? cells : [])
    .flatMap((cell) =>
      isObject(cell) && cell.cell_type === 'markdown' ? [[cell.source].flat().join('')] : [],
    )
    .join(CELL_GAP);
}

export function projectTextOf(path: string, content: string, choice?: LayoutChoice): ProjectText {
  if (/\.ipynb$/i.test(path)) return { path, text: notebookText(content), syntax: 'markdown' };
  return { path, text: content, syntax: syntaxFor(path, content, choice) ?? 'text' };
}

/** Whether the file has tags of its own, as an export has, and so is no text that waits for them. */
export function isCorpus({ path, text, syntax }: ProjectText): boolean {
  if (typeof syntax === 'string' || syntax.records === 'lines')
    return !isProse(formatOfText(text, { file: path }));
  if (syntax.records === 'table') return !!surveySentenceRows(sampleOf(text), [syntax.separator]);
  return recordsOf({ path, text: sampleOf(text).join('\n'), syntax }).some(
    ({ fields }) => spanItemsOf(valuesOf(fields)).length > 0,
  );
}

/** Whether the file's text is the text itself, and not spelled in JSON or a table. */
export const isPlain = (syntax: Syntax): boolean =>
  typeof syntax === 'string' || syntax.records === 'lines';

export interface FileRecord {
  /** All that the file has beside the text, and in JSON the text too. */
  fields: Fields;
  textField?: string;
  name: string;
  spelled: SpelledText;
}

export const recordAt = (records: readonly FileRecord[], offset: number): FileRecord =>
  records[lastAtOrBefore(records, ({ spelled }) => spelled.at.start, offset)]!;

/** A file's texts. Prose is one. A text whose file gives it no id is named by its path and line. */
export function recordsOf({ path, text, syntax }: ProjectText): FileRecord[] {
  if (typeof syntax === 'string')
    return [
      {
        fields: new Map(),
        name: path,
        spelled: new SpelledText({ start: 0, end: text.length }, text),
      },
    ];
  let [line, counted] = [1, 0];
  return recordsIn(text, syntax).map(({ at, text: spelled }) => {
    for (; counted < spelled.at.start; counted++) if (text[counted] === '\n') line++;
    const source = text.slice(at.start, at.end);
    const own = { fields: new Map(), name: `${path}:${line}`, spelled };
    if (syntax.records === 'lines') return own;
    const object = source.slice(source.indexOf('{'));
    const fields =
      syntax.records === 'table'
        ? rowFields(source, spelled.text, syntax)
        : fieldsIn(object, parseObject(object) ?? {});
    return { ...own, fields, textField: syntax.field };
  });
}

export function plainSentences(text: string, syntax: Syntax, cutter?: Cutter): SentencesIn {
  const index = new ProseIndex(text, syntax);
  return (start, end) =>
    index
      .blocksIn(Math.max(0, start - 1), end + 1)
      .flatMap((block) =>
        sentencesOf(block, 0, cutter && inShares(cutter)).map((tokens) => ({
          offset: block.start,
          tokens,
        })),
      )
      .filter((sentence) => extentOf(sentence).start <= end && extentOf(sentence).end >= start);
}

/**
 * A file's text with each layer's entries located in it, unless an open document has given their
 * `anchors`.
 */
export function annotatedTextOf(
  { path, text, syntax, cutter }: ProjectText,
  layers: Iterable<readonly [layerId: string, entries: readonly Entry[]]>,
  anchors?: Anchor[],
): AnnotatedText {
  const annotated = new AnnotatedText(path, text, plainSentences(text, syntax, cutter), anchors);
  if (!anchors) for (const [layerId, entries] of layers) annotated.update(layerId, entries);
  return annotated;
}
