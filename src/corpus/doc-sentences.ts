// Between a document and its tagged sentences.
import { lastAtOrBefore, sum } from '../base/numbers';
import { hullOf, type Range } from '../base/range';
import type { Annotation, Doc } from '../document/doc';
import { annotationsBySentence, tagsOf } from '../document/projection';
import { contractionsIn, withWholeOffsets } from '../text/shares';
import type { TextToken } from '../text/tokens';
import { annotationsOfTokens, areSpans } from './docs';
import { shareOut } from './layout';
import { keptOf, lose, type Losses } from './losses';
import { marksOf, withMarks } from './marks';
import { type RowFormat, withOwnRows } from './row-sources';
import type { Sentence } from './sentence';
import { applySpans, shownPieces } from './standoff';

/** The sentences with a tag for each word. For a format of `rows`, they have those that it gave them. */
export function sentencesOf(doc: Doc, losses: Losses, rows?: RowFormat): Sentence[] {
  const { text } = doc;
  const shown = shownPieces(text, doc.annotations);
  const cut = applySpans(text, doc.sentences, shown, false);
  const parts = rows ? withOwnRows(doc, cut, rows, losses) : cut.map((words) => ({ words }));
  const marks = doc.annotations
    .filter(({ kind }) => kind !== 'span')
    .concat(shown.map(({ start, end, annotation }) => ({ ...annotation, at: [{ start, end }] })));
  const bySentence = annotationsBySentence(
    parts.map(({ words }) => words),
    marks,
  );
  return parts.map(({ words, ...own }, index) => {
    const tags = tagsOf(words, bySentence[index]!);
    const { start, end } = hullOf(words);
    const tokens = withWholeOffsets<TextToken>(words).map((word, at) => ({
      text: word.text,
      start: word.start,
      end: word.end,
      multiword: word.multiword,
      tag: tags[at],
      fields: 'cells' in own ? own.cells?.[at] : undefined,
    }));
    return {
      tokens,
      text: text.slice(start, end),
      doc,
      file: doc.file,
      startsDocument: index === 0,
      ...own,
    };
  });
}

const keyOf = ({ kind, label, at }: Omit<Annotation, 'id'>) =>
  `${kind} ${at![0]!.start} ${at![0]!.end} ${label}`;

/**
 * The document with the words and tags of `sentences` in place of its own. A span that they repeat
 * keeps its links, and the spans inside it. If they repeat all, nothing goes.
 */
function retagged(doc: Doc, sentences: readonly Sentence[], losses: Losses): Doc {
  const filled = sentences.filter(({ tokens }) => tokens.length > 0);
  const words = doc.isLaidOut ? doc.sentences : filled.map(({ tokens }) => inShares(tokens));
  const isSpans = areSpans(filled);
  const fresh = filled.flatMap(({ tokens }, at) =>
    annotationsOfTokens(words[at]!, tokens, isSpans),
  );
  if (filled.length > 0 && filled.every(({ marks }) => marks?.areSpansGiven !== undefined)) {
    const reviews = fresh.flatMap((each, at) =>
      each.kind === 'review' ? { ...each, id: `new ${at}` } : [],
    );
    const others = doc.annotations.filter(
      ({ kind, layer }) => !!layer || (kind !== 'review' && kind !== 'tag'),
    );
    const annotations = withMarks(others, words, filled.map(marksOf), losses).concat(reviews);
    return { ...doc, sentences: words, annotations };
  }
  const shown = shownPieces(doc.text, doc.annotations);
  const old = new Map(
    shown.map(({ start, end, annotation }) => [
      keyOf({ ...annotation, at: [{ start, end }] }),
      annotation,
    ]),
  );
  const repeated = new Map<Annotation, number | undefined>();
  const added = fresh.flatMap((each, at) => {
    const same = old.get(keyOf(each));
    if (same) repeated.set(same, each.p);
    return same ? [] : { ...each, id: `new ${at}` };
  });
  const isSame =
    added.every(({ kind }) => kind === 'review') &&
    shown.every(({ annotation }) => repeated.has(annotation));
  const isShown = new Set(old.values());
  const isInRepeated = ({ start, end }: Range) => {
    const outer = shown[lastAtOrBefore(shown, (piece) => piece.start, start)];
    return !!outer && repeated.has(outer.annotation) && outer.start <= start && end <= outer.end;
  };
  const isKept = (annotation: Annotation) => {
    if (annotation.layer) return true;
    if (annotation.kind !== 'span')
      return annotation.kind !== 'tag' && annotation.kind !== 'review';
    return isSame || repeated.has(annotation) || annotation.at!.every(isInRepeated);
  };
  const dependents: Losses = {};
  const all = keptOf(doc.annotations, isKept, dependents);
  const isHidden = (each: Annotation) =>
    each.kind === 'span' && !isKept(each) && !isShown.has(each);
  lose(
    losses,
    'replaced',
    sum(Object.values(dependents)) + doc.annotations.filter(isHidden).length,
  );
  const kept = all.map((annotation) =>
    repeated.has(annotation) ? { ...annotation, p: repeated.get(annotation) } : annotation,
  );
  return { ...doc, sentences: words, annotations: kept.concat(added) };
}

/** Tagged anew, the sentences of a document get one that agrees with them. */
export function* withRetaggedDocs(sentences: Iterable<Sentence>, losses: Losses) {
  let group: Sentence[] = [];
  const flushed = () => {
    const [own, doc] = [group, retagged(group[0]!.doc!, group, losses)];
    group = [];
    return own.map((sentence): Sentence => ({ ...sentence, doc }));
  };
  for (const sentence of sentences) {
    if (group.length > 0 && sentence.doc !== group[0]!.doc) yield* flushed();
    if (sentence.doc) group.push(sentence);
    else yield sentence;
  }
  if (group.length > 0) yield* flushed();
}

/** Words that all have the offsets of their token get a share of it each. */
function inShares(tokens: Sentence['tokens']): TextToken[] {
  const words = tokens.map(({ text, start, end, multiword }) => ({
    text,
    start: start!,
    end: end!,
    multiword,
  }));
  for (const { start, end } of contractionsIn(words))
    shareOut(words.slice(start, end), words[start]!.multiword!.text, words[start]!.start);
  return words;
}
