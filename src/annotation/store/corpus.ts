// A store as a corpus, for the commands that read one.
import { kindOf, lose, type Losses } from '../../corpus/losses';
import { marksIn } from '../../corpus/marks';
import type { ReaderOptions } from '../../corpus/reading';
import type { Annotation } from '../../document/doc';
import { shownSpans } from '../../document/projection';
import { InputError, type Problem } from '../../base/problem';
import type { Corpus } from '../../corpus/read';
import type { Sentence } from '../../corpus/sentence';
import { SUGGESTED } from '../../document/sentence';
import { type Entry, type Row, sentenceText } from './entry';
import { Example } from './example';
import { parseStore } from './read';
import type { Store } from './store';
import { danglingOf, summaryOf } from './summary';

/** The line of each id in a store's text. Format 1 has other ids, so all is on its first line. */
function linesOf(text: string): (id: string) => number {
  const lines = new Map<string, number>();
  text.split(/\r\n?|\n/).forEach((line, at) => {
    const id = /.*"id":\s*"([^"]+)"/.exec(line)?.[1];
    if (id) lines.set(id, at + 1);
  });
  return (id) => lines.get(id) ?? 1;
}

/** The links and annotations that a merge has left without an end or a sentence, at their lines. */
export function problemsOf(store: Store, text: string, file: string): Problem[] {
  const dangling = danglingOf(store);
  const lineOf = linesOf(dangling.length > 0 ? text : '');
  return dangling.map(({ id, kind, label, ends }) => ({
    file,
    line: lineOf(id),
    column: 1,
    cause: `the ${kind} ${JSON.stringify(label)} is left out, since ${ends ? 'an annotation that it points to' : 'its sentence'} is missing`,
  }));
}

/**
 * A stored sentence's spans and relations. Its links count as reviewed only if it has one, or was
 * imported whole.
 */
export function marksOfExample({ agreed, places, versions }: Example) {
  const annotations = [
    ...agreed.map((each) => ({ ...each, id: each.row.id })),
    ...versions.flatMap(({ links }) => links.map((link) => ({ ...link, at: undefined }))),
  ];
  const { marks, held } = marksIn([places], annotations);
  const isImported = agreed.some(({ row }) => row.order !== undefined);
  return {
    marks: { ...marks[0]!, areLinksOpen: !isImported && marks[0]!.relations.length === 0 },
    held,
  };
}

/** What one tag for each word cannot say of rows and sentences, but for the annotations that are `held`. */
function lossesOf(rows: Iterable<Row>, examples: readonly Example[], held = new Set<string>()) {
  const losses: Losses = {};
  for (const row of rows) {
    const kind = !held.has(row.id) && row.layer !== SUGGESTED && kindOf(row as Annotation);
    if (kind) lose(losses, kind);
  }
  for (const { agreed, places } of examples) {
    const shown = new Set(shownSpans(places, agreed).map(({ annotation }) => annotation));
    const hidden = agreed.filter((each) => each.kind === 'span' && !each.layer && !shown.has(each));
    lose(losses, 'nested', hidden.filter(({ row }) => !held.has(row.id)).length);
  }
  return losses;
}

/** The links and inner spans of some sentences, which their tags do not show. */
export function beyondTagsIn(entries: readonly Entry[]): Losses {
  const mayNest = ({ rows }: Entry) => rows.filter(({ kind }) => kind === 'span').length > 1;
  return lossesOf(
    entries.flatMap(({ links }) => links),
    entries.filter(mayNest).map((entry) => new Example([entry])),
  );
}

/** A store as a corpus. Sentences in dispute are left out, and said to be. */
export function corpusOf(
  text: string,
  file: string,
  { strict, marks }: Pick<ReaderOptions, 'strict' | 'marks'> = {},
): Corpus {
  const [store, lineOf] = [parseStore(text, file), linesOf(text)];
  const { agreed, disputed } = summaryOf(store);
  const marked = marks && store.isSpans ? agreed.map(marksOfExample) : [];
  const sentenceOf = ({ sentence, versions: [entry] }: Example, at: number): Sentence => ({
    file,
    text: sentenceText(entry!.words),
    startsDocument: entry!.document !== agreed[at - 1]?.versions[0]!.document || undefined,
    tokens: sentence.tokens.map((token) => ({ ...token, line: lineOf(entry!.id), column: 1 })),
    marks: marked[at]?.marks,
  });
  const inDispute = disputed.map(({ versions: [entry] }) => ({
    file,
    line: lineOf(entry!.id),
    column: 1,
    cause: 'this sentence is in dispute',
  }));
  const problems = [...inDispute, ...problemsOf(store, text, file)].sort((a, b) => a.line - b.line);
  if (strict && problems[0]) throw new InputError(problems[0]);
  return {
    sentences: agreed.map(sentenceOf),
    problems,
    losses: lossesOf(store.rows(), agreed, new Set(marked.flatMap(({ held }) => [...held]))),
    skipped: disputed.length,
    detected: {
      format: 'conllu',
      dialect: 'a store of annotations',
      layer: store.header.layer,
      scheme: store.isSpans ? 'iob2' : 'none',
      notes: [],
    },
  };
}
