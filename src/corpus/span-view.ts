// A document as a format of texts and their spans can hold it.
import { memoised } from '../base/memo';
import { lastAtOrBefore, sum } from '../base/numbers';
import { hullOf, type Range } from '../base/range';
import type { Annotation, Doc } from '../document/doc';
import { annotationsBySentence, tagsOf } from '../document/projection';
import { contractionsIn } from '../text/shares';
import type { Format } from './format';
import { keptOf, kindOf, lose, type Losses } from './losses';
import { UNTYPED } from './standoff';

/** Whether a document has a tag or a span, or has been reviewed and found to have none. */
export const isAnnotated = ({ annotations }: Doc): boolean =>
  annotations.some(({ kind, layer }) => !layer && ['tag', 'span', 'review'].includes(kind));

/** Prodigy keeps the tasks that were turned down. */
export const isRejectedTask = (doc: Doc): boolean =>
  /^"(?:reject|ignore)"$/.test(doc.fields.get('answer') ?? '') && !isAnnotated(doc);

/**
 * Counts the fields that a format cannot hold. The id is not counted where it only names the text,
 * and no record gave it.
 */
export function countFields(doc: Doc, format: string, { holds }: Format, losses: Losses): void {
  const { fields, name, source } = doc;
  if (holds?.includes('fields') || source?.format === format) return;
  const isNamed = name !== undefined || !source || holds?.includes('events');
  lose(losses, 'fields', fields.size - Number(!!isNamed && fields.has('id')));
}

export function untaggedWords({ sentences, annotations }: Doc): number {
  const reviewed = new Map<number, number>();
  for (const { kind, at } of annotations)
    if (kind === 'review') reviewed.set(at![0]!.start, at![0]!.end);
  const open = sentences.filter((words) => reviewed.get(words[0]!.start) !== words.at(-1)!.end);
  if (open.length === 0) return 0;
  const marks = annotationsBySentence(open, annotations);
  const isUntagged = (tag: string | undefined) => tag === undefined;
  return sum(open.map((words, at) => tagsOf(words, marks[at]!).filter(isUntagged).length));
}

/** Whether an annotation is a simple span, which every format of spans holds. */
const isPlain = ({ kind, label, layer, at }: Annotation) =>
  !layer && !!at && (kind !== 'span' || (at.length === 1 && label !== ''));

export function heldOf(doc: Doc, format: string, { holds = [] }: Format, losses: Losses): Doc {
  if (doc.annotations.every(isPlain)) return withWholeTokens(doc);
  const marksText = new Set(doc.annotations.flatMap(({ id, at }) => (at ? id : [])));
  const isHeld = (annotation: Annotation) => {
    const [kind, { source, ends }] = [kindOf(annotation), annotation];
    if (!kind || source?.format === format) return true;
    if (kind === 'notes' && !ends?.length) return false;
    // Where there are no events, a relation is between spans.
    const fits = holds.includes('events') || !ends?.some(({ id }) => !marksText.has(id));
    return fits && holds.includes(kind);
  };
  const kept = keptOf(doc.annotations, isHeld, losses).flatMap((annotation) => {
    const { id, kind, label, at = [] } = annotation;
    if (kind !== 'span') return annotation;
    const named = label === '' ? { ...annotation, label: UNTYPED } : annotation;
    if (at.length === 1 || holds.includes('pieces')) return named;
    lose(losses, 'pieces');
    return at.map((piece, index) => ({ ...named, id: index ? `${id} ${index}` : id, at: [piece] }));
  });
  return withWholeTokens({ ...doc, annotations: kept });
}

/**
 * Rejoins multiword tokens. "du" is one token again. A span takes all of it, and the tags of its
 * words are joined, as in ADP+DET.
 */
function withWholeTokens(doc: Doc): Doc {
  const tokens: Range[] = [];
  const sentences = doc.sentences.map((words) => {
    const runs = contractionsIn(words);
    if (runs.length === 0) return words;
    const whole = [...words];
    for (const { start, end } of runs) tokens.push(hullOf(words.slice(start, end)));
    for (const { start, end } of runs.reverse()) {
      const token = { text: words[start]!.multiword!.text, ...hullOf(words.slice(start, end)) };
      whole.splice(start, end - start, token);
    }
    return whole;
  });
  if (tokens.length === 0) return doc;
  const around = (from: number, to: number) => {
    const token = tokens[lastAtOrBefore(tokens, ({ start }) => start, from)]!;
    return token.start <= from && to <= token.end ? token : undefined;
  };
  const tagged = new Map<Range, Annotation>();
  const annotations = doc.annotations.flatMap((annotation) => {
    const { kind, at, layer, label } = annotation;
    if (!at) return annotation;
    const ranges = at.map(({ start, end }) =>
      start === end && kind === 'tag'
        ? (around(start - 1, end) ?? { start, end })
        : {
            start: around(start, start + 1)?.start ?? start,
            end: around(end - 1, end)?.end ?? end,
          },
    );
    const token = kind === 'tag' && !layer && around(ranges[0]!.start, ranges[0]!.end);
    const [first, moved] = [token && tagged.get(token), { ...annotation, at: ranges }];
    if (first) first.label += `+${label}`;
    else if (token) tagged.set(token, moved);
    return first ? [] : moved;
  });
  return { ...doc, sentences, annotations };
}

/** What a format writes as spans: word tags too, one for each word. */
export const isMark = ({ kind }: Annotation): boolean => kind === 'span' || kind === 'tag';

/** Most sources are short, and alike. What is parsed is shared, so it must not be changed. */
const SHARED_LENGTH = 200;
const parsed = memoised(1000, (written: string): unknown => JSON.parse(written));

/** What `format` has said of an annotation or a document, which is JSON. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the format knows what it wrote
export function writtenBy<Written>(
  format: string,
  { source }: Pick<Annotation, 'source'>,
): Written | undefined {
  if (source?.format !== format) return undefined;
  const { written } = source;
  return (written.length > SHARED_LENGTH ? JSON.parse(written) : parsed(written)) as Written;
}

/** Counts the words that would read as reviewed, unless the document goes back as bare as it came. */
export function countUntagged(doc: Doc, format: string, losses: Losses): void {
  if (doc.source?.format !== format || isAnnotated(doc))
    lose(losses, 'untagged', untaggedWords(doc));
}
