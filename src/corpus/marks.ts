// Between annotations and a sentence's marks: the spans and relations that a model can learn or find.
import { range } from '../base/numbers';
import { hullOf, type Range } from '../base/range';
import type { Annotation, Doc } from '../document/doc';
import { spansOf } from '../document/iob';
import { annotationsBySentence, wordsIn } from '../document/projection';
import { countBeyondTags, keptOf, kindOf, type Losses } from './losses';
import { endOf, relationOf } from './relations';
import type { Sentence, TokenMarks } from './sentence';

type Marked = Pick<Annotation, 'id' | 'label' | 'layer' | 'at' | 'ends'> & { kind: string };

const isSpan = ({ kind, layer }: Marked) => kind === 'span' && !layer;
const isRelation = (each: Marked) => kindOf(each as Annotation) === 'relations';

/** A sentence that has no marks of its own has the spans of its tags. */
export const marksOf = ({ marks, tokens }: Sentence): TokenMarks =>
  marks ?? { spans: spansOf(tokens.map(({ tag }) => tag)), relations: [] };

/** For each sentence, its spans and the relations among them. `held` has their ids. */
export function marksIn(sentences: readonly (readonly Range[])[], annotations: readonly Marked[]) {
  const places = new Map<string, { sentence: number; index: number }>();
  const marks = annotationsBySentence(sentences, annotations.filter(isSpan)).map(
    (own, sentence) => {
      const spans: TokenMarks['spans'][number][] = [];
      for (const { id, label: type, at } of own) {
        const pieces = at!.flatMap((piece) => wordsIn(sentences[sentence]!, piece) ?? []);
        if (pieces.length > 0) places.set(id, { sentence, index: spans.length });
        spans.push(...pieces.map((piece) => ({ ...piece, type })));
      }
      return { spans, relations: [] as TokenMarks['relations'][number][] };
    },
  );
  const held = new Set(places.keys());
  for (const link of annotations.filter(isRelation)) {
    const [from, to] = ['from', 'to'].map((role) =>
      places.get(endOf(link as Annotation, role) ?? ''),
    );
    if (!from || from.sentence !== to?.sentence || from.index === to.index) continue;
    marks[from.sentence]!.relations.push({ from: from.index, to: to.index, label: link.label });
    held.add(link.id);
  }
  return { marks, held };
}

/** Counts what neither tags nor marks can say. */
export function countBeyondMarks(
  { text, annotations }: Pick<Doc, 'text' | 'annotations'>,
  held: ReadonlySet<string>,
  losses: Losses,
): void {
  const left = annotations.filter(({ id, at }) => !held.has(id) || (at?.length ?? 0) > 1);
  countBeyondTags({ text, annotations: left }, losses);
}

/** The marks of the sentence that is left. A span of such words alone goes, with its relations. */
export function withoutWords(marks: TokenMarks, isGone: (word: number) => boolean): TokenMarks {
  const moved = (word: number) => range(word).filter((each) => !isGone(each)).length;
  const all = marks.spans.map((span) => ({
    ...span,
    start: moved(span.start),
    end: moved(span.end),
  }));
  const spans = all.filter(({ start, end }) => start < end);
  const relations = marks.relations
    .map((each) => ({
      ...each,
      from: spans.indexOf(all[each.from]!),
      to: spans.indexOf(all[each.to]!),
    }))
    .filter(({ from, to }) => from >= 0 && to >= 0);
  return { ...marks, spans, relations };
}

/** The ids begin with `prefix`. */
export function annotationsOfMarks(
  words: readonly Range[],
  { spans, relations }: TokenMarks,
  prefix = '',
): Annotation[] {
  const idOf = (span: number) => `${prefix}span ${span}`;
  const withP = (annotation: Annotation, p: number | undefined) =>
    p === undefined ? annotation : { ...annotation, p };
  return [
    ...spans.map(({ start, end, type: label, p }, at) =>
      withP({ id: idOf(at), kind: 'span', label, at: [hullOf(words.slice(start, end))] }, p),
    ),
    ...relations.map(({ from, to, label, p }, at) =>
      withP(relationOf(`${prefix}link ${at}`, label, idOf(from), idOf(to)), p),
    ),
  ];
}

/**
 * The document's annotations, with a model's marks in the place of its spans and relations. A span
 * that the model repeats keeps its id and its other links.
 */
export function withMarks(
  annotations: readonly Annotation[],
  sentences: readonly (readonly Range[])[],
  marks: readonly TokenMarks[],
  losses: Losses,
): Annotation[] {
  const old = annotationsBySentence(sentences, annotations.filter(isSpan));
  const repeated = new Map<string, number | undefined>();
  const added = marks.flatMap((own, at) => {
    const words = sentences[at]!;
    const ids = new Map<string, string>();
    return annotationsOfMarks(words, own, `new ${at} `).flatMap((each, index) => {
      const span = own.spans[index];
      const ends = each.ends?.map((end) => ({ ...end, id: ids.get(end.id) ?? end.id }));
      if (!span) return { ...each, ends };
      const same = old[at]!.find(({ id, label, at: pieces }) => {
        const isThere = (piece: Range) => {
          const covered = wordsIn(words, piece);
          return covered?.start === span.start && covered.end === span.end;
        };
        const isFree = pieces!.length > 1 ? own.areSpansGiven : !repeated.has(id);
        return label === span.type && isFree && pieces!.some(isThere);
      });
      if (!same) return each;
      ids.set(each.id, same.id);
      repeated.set(same.id, each.p);
      return [];
    });
  });
  const areSpansGiven = marks.some((own) => own.areSpansGiven);
  const findsLinks = marks.some((own) => !own.areLinksOpen);
  const others = annotations.filter((each) => !(findsLinks && isRelation(each)));
  const isKept = (each: Annotation) => !isSpan(each) || areSpansGiven || repeated.has(each.id);
  const ids = new Set(others.map(({ id }) => id));
  const stands = (each: Annotation) => isKept(each) && !each.ends?.some(({ id }) => !ids.has(id));
  return keptOf(others, stands, losses)
    .map((each) => (repeated.has(each.id) ? { ...each, p: repeated.get(each.id) } : each))
    .concat(added);
}
