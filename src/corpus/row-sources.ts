// A sentence's comments and other columns, on their way through a `Doc`.
import { lastAtOrBefore } from '../base/numbers';
import { hullOf, type Range } from '../base/range';
import type { Annotation, Doc, Source } from '../document/doc';
import { annotationsBySentence } from '../document/projection';
import type { TextToken } from '../text/tokens';
import { hasOtherColumns } from './conllu-block';
import { conlluRows, type Rows, withDocumentComments } from './conllu-rows';
import { lose, type Losses } from './losses';
import { type Sentence, UNTAGGED } from './sentence';
import { trimmed } from './standoff';
import { alignedWords, cutAt, type AlignedWord, edgesOf } from './word-alignment';

export type RowFormat = 'conll' | 'conllu';
type ConlluLayout = Omit<NonNullable<Sentence['conllu']>, 'lines'>;
type ConllRows = NonNullable<Sentence['conll']> & { words: string[]; cells: string[][] };

/** The CoNLL or CoNLL-U source of the document that this sentence begins. */
export function tableSource({ conllu, conll, startsDocument }: Sentence): Source | undefined {
  if (conll && startsDocument) return { format: 'conll', written: 'marked' };
  if (conll) return { format: 'conll', written: '' };
  if (!conllu) return undefined;
  return { format: 'conllu', written: JSON.stringify({ ...conllu, lines: undefined }) };
}

export function rowsSource({ conllu, conll, tokens }: Sentence): Source | undefined {
  if (conllu) return { format: 'conllu', written: conllu.lines };
  const isPlain = conll?.tagColumn === 2 && tokens.every(({ fields }) => fields?.length === 2);
  if (!conll || (isPlain && conll.comments.length === 0)) return undefined;
  const cells = tokens.map(({ fields = [] }) =>
    fields.map((cell, at) => (at + 1 === conll.tagColumn ? '' : cell)),
  );
  const rows: ConllRows = { ...conll, words: tokens.map(({ text }) => text), cells };
  return { format: 'conll', written: JSON.stringify(rows) };
}

const layoutOf = ({ source }: Doc): ConlluLayout =>
  source?.format === 'conllu' ? (JSON.parse(source.written) as ConlluLayout) : { layer: 'upos' };

/** Counts the sentences whose other columns `format` has no place for. */
export function countColumns(doc: Doc, format: string, losses: Losses): void {
  const { layer } = layoutOf(doc);
  for (const { kind, source } of doc.annotations) {
    if (kind !== 'sentence' || !source || source.format === format) continue;
    const isLost =
      source.format === 'conllu'
        ? hasOtherColumns(source.written, layer)
        : source.format === 'conll' &&
          (JSON.parse(source.written) as ConllRows).cells[0]!.length > 2;
    lose(losses, 'columns', Number(isLost));
  }
}

/** The sentences as the file had them, and between them those that are new. */
export function withOwnRows(
  doc: Doc,
  sentences: readonly (readonly TextToken[])[],
  format: RowFormat,
  losses: Losses,
): Rows[] {
  const own = doc.annotations.filter(
    ({ kind, source }) => kind === 'sentence' && source?.format === format,
  );
  const groups = groupedWords(doc.text, sentences, own);
  const marks = annotationsBySentence(
    groups.map(({ words }) => words),
    doc.annotations.filter(({ kind, layer }) => (kind === 'span' || kind === 'tag') && !layer),
  );
  const layout = layoutOf(doc);
  const rows = groups.map(({ words, written }, at): Rows => {
    if (written === undefined) return { words };
    const align = (old: readonly string[]) => alignedWords(doc.text, old, words);
    const fit = (aligned: readonly AlignedWord[]) => fitted(doc.text, aligned, marks[at]!);
    if (format === 'conllu')
      return conlluRows(doc.text, { ...layout, lines: written }, align, fit, losses);
    const old = JSON.parse(written) as ConllRows;
    return conllRows(old, fit(align(old.words)), losses);
  });
  return format === 'conllu' ? withDocumentComments(doc, rows) : inOneWidth(doc, rows);
}

/** The words by the `sentence` annotation that they are in, or else by their present sentence. */
function groupedWords(
  text: string,
  sentences: readonly (readonly TextToken[])[],
  annotations: readonly Annotation[],
) {
  const own = annotations
    .map(({ at, source }) => ({ ...hullOf(at!), written: source!.written }))
    .sort((a, b) => a.start - b.start);
  const edges = edgesOf(own);
  const ownerOf = ({ start, end }: Range) => {
    const owner = own[lastAtOrBefore(own, (each) => each.start, start)];
    return owner && owner.start <= start && end <= owner.end ? owner : undefined;
  };
  const groups: { words: TextToken[]; written?: string }[] = [];
  let previous: object | undefined;
  for (const sentence of sentences) {
    const { start, end } = hullOf(sentence);
    const from = lastAtOrBefore(edges, (edge) => edge, start);
    const words = cutAt(
      text,
      sentence,
      edges.slice(from, lastAtOrBefore(edges, (edge) => edge, end) + 1),
    );
    const owners = words.map(ownerOf);
    // A word that was added beside a sentence's own, on the same line, joins it.
    const join = (at: number, other: number) => {
      const [left, right] = [words[Math.min(at, other)]!, words[Math.max(at, other)]!];
      if (!text.slice(left.end, right.start).includes('\n')) owners[at] ??= owners[other];
    };
    for (let at = 1; at < words.length; at++) join(at, at - 1);
    for (let at = words.length - 2; at >= 0; at--) join(at, at + 1);
    words.forEach((word, at) => {
      const owner = owners[at];
      if ((owner ?? sentence) !== previous) groups.push({ words: [], written: owner?.written });
      previous = owner ?? sentence;
      groups.at(-1)!.words.push(word);
    });
  }
  return groups;
}

/** The words, cut and joined as the spans and tags need them. */
function fitted(
  text: string,
  words: readonly AlignedWord[],
  marks: readonly Annotation[],
): AlignedWord[] {
  const ranges = marks.flatMap(({ at }) => at!.map((range) => trimmed(text, range)));
  const tagEnds = new Map<number, number>();
  for (const { kind, at: [range] = [] } of marks)
    if (kind === 'tag' && range!.end > range!.start) tagEnds.set(range!.start, range!.end);
  const joined: AlignedWord[] = [];
  for (const word of cutAt(text, words, edgesOf(ranges))) {
    const last = joined.at(-1);
    const isPart = last && last.end > last.start && word.end > word.start;
    if (isPart && word.end <= (tagEnds.get(last.start) ?? 0))
      joined[joined.length - 1] = {
        text: text.slice(last.start, word.end),
        ...hullOf([last, word]),
      };
    else joined.push(word);
  }
  return joined;
}

const newRow = ({ words, cells, tagColumn }: ConllRows, text: string) => {
  const wordColumn = cells[0]!.findIndex(
    (cell, at) => at + 1 !== tagColumn && cell.endsWith(words[0]!),
  );
  return cells[0]!.map((_, at) => (at === wordColumn ? text : UNTAGGED));
};

function conllRows(old: ConllRows, words: readonly AlignedWord[], losses: Losses): Rows {
  const fresh = words.filter((word) => word.old === undefined).length;
  const kept = words.length - fresh;
  if (old.cells[0]!.length > 2) lose(losses, 'words', old.words.length - kept);
  const isSame = fresh === 0 && kept === old.words.length;
  const comments = old.comments.filter((line) => isSame || !line.startsWith('# text = '));
  const cells = words.map((word) => old.cells[word.old ?? -1] ?? newRow(old, word.text));
  return { words, cells, conll: { comments, tagColumn: old.tagColumn } };
}

/** New sentences get as many columns as the file has. Only a marked document gets its mark back. */
function inOneWidth({ annotations, source }: Doc, rows: readonly Rows[]): Rows[] {
  const first = annotations.find((each) => each.source?.format === 'conll')?.source!.written;
  const model = first === undefined ? undefined : (JSON.parse(first) as ConllRows);
  const isMarked = source?.format === 'conll' && source.written !== '';
  return rows.map((each) => ({
    ...each,
    conll: each.conll ?? { comments: [], tagColumn: model?.tagColumn ?? 2 },
    cells: each.cells ?? (model && each.words.map(({ text }) => newRow(model, text))),
    ...(!isMarked && { startsDocument: false }),
  }));
}
