// The annotations and fields of a record as doccano, Prodigy or spaCy keep it.
import type { Range } from '../../base/range';
import type { Annotation, Doc } from '../../document/doc';
import { quote } from '../collector';
import { fieldsOf, type OffsetUnit } from '../record';
import { relationOf } from '../relations';
import { countTokens } from './prodigy-tokens';
import { ANY_RECORD, type RecordLayout } from './record-layout';
import { isList, isListOf, isObject, isString, type JsonObject } from './records';
import { blankSpan, isRejected, rangeOf, spanOf } from './span-items';

/** What a record's text is like, and where its problems go. */
export interface RecordText {
  text: string;
  unit: OffsetUnit | undefined;
  /** The record's own tokens, if it has any. */
  words?: readonly Range[];
  /** Converts a range from the file's offset unit; undefined if it is outside the text. */
  place(range: Range | undefined): Range | undefined;
  report: (cause: string) => void;
}

export type Marks = Pick<Doc, 'annotations' | 'fields' | 'source'>;

/** The layers of Prodigy's spans that were turned down, and of the bare tokens that a relation joins. */
const REJECTED = 'rejected';
export const UNLABELLED = 'unlabelled';

/** Spans that are written in these ways need no source. */
const USUAL_SPANS = new Set([
  '[0,0,""]',
  '{"start":0,"end":0,"token_start":0,"token_end":0,"label":""}',
]);

/** The format that writes spans in this way under this key. */
export function mannerOf(field: string, items: readonly unknown[]): string {
  const isDoccanos = (item: unknown) => !isObject(item) || 'start_offset' in item;
  if (field === 'spans' && items.every((item) => isObject(item) && 'start' in item)) return 'spans';
  return /^(?:labels?|entities|annotations)$/.test(field) && items.every(isDoccanos)
    ? 'doccano'
    : ANY_RECORD;
}

/** `layout` names the keys of the text and the spans. `tokens` is what stands for Prodigy's. */
export function recordMarks(
  value: JsonObject,
  format: string,
  layout: Omit<RecordLayout, 'keys'>,
  record: RecordText,
  tokens?: Annotation,
): Marks {
  const items = isList(value[layout.spans ?? '']) ? (value[layout.spans!] as unknown[]) : [];
  const annotations: Annotation[] = tokens && format === 'spans' ? [tokens] : [];
  const add = (annotation: Omit<Annotation, 'id'>, skeleton?: unknown): string => {
    const [id, written] = [`${annotations.length}`, JSON.stringify(skeleton ?? null)];
    const isUsual = USUAL_SPANS.has(written) && !annotation.layer && (!!tokens || isList(skeleton));
    const hasSource = skeleton !== undefined && format !== ANY_RECORD && !isUsual;
    annotations.push({ ...annotation, id, ...(hasSource && { source: { format, written } }) });
    return id;
  };
  const [byId, byPlace] = [new Map<string, string>(), new Map<string, string>()];
  const keyOf = (at: Range, label?: unknown) => JSON.stringify([at.start, at.end, label]);
  for (const item of items) {
    const [at, label] = [record.place(rangeOf(item)), spanOf(item)?.type];
    if (!at || label === undefined) continue;
    const layer = isRejected(item) || isRejected(value) ? { layer: REJECTED } : {};
    const skeleton = blankAt(item, at, record);
    const id = add({ kind: 'span', label, at: [at], ...layer }, skeleton);
    if (!isList(value.relations)) continue;
    const claim = (ids: Map<string, string>, key: string) => ids.has(key) || ids.set(key, id);
    if (isObject(item)) claim(byId, JSON.stringify(item.id ?? null));
    claim(byPlace, keyOf(at, label));
    claim(byPlace, keyOf(at));
  }

  const spanAt = (span: unknown) => {
    const at = record.place(rangeOf(span));
    if (!at || !isObject(span)) return undefined;
    const known = byPlace.get(keyOf(at, span.label)) ?? byPlace.get(keyOf(at));
    if (known !== undefined) return known;
    const id = add({ kind: 'span', label: UNLABELLED, layer: UNLABELLED, at: [at] }, {});
    return byPlace.set(keyOf(at), id).get(keyOf(at));
  };
  const isRelation = (item: unknown): item is JsonObject =>
    isObject(item) && ('from_id' in item || 'head_span' in item);
  const relations = isListOf(value.relations, isRelation) ? value.relations : undefined;
  for (const relation of relations ?? []) {
    const isProdigys = 'head_span' in relation;
    const [from, to] = isProdigys
      ? [relation.head_span, relation.child_span].map(spanAt)
      : [relation.from_id, relation.to_id].map((id) => byId.get(JSON.stringify(id)));
    const name = relation.type ?? relation.label;
    const label = isString(name) || typeof name === 'number' ? `${name}` : '';
    if (from === undefined || to === undefined) {
      record.report(`the relation ${quote(label)} names a span that is missing, and is left out`);
      continue;
    }
    const isOwn = format === (isProdigys ? 'spans' : 'doccano');
    add(relationOf('', label, from, to), isOwn ? blankRelation(relation, record) : undefined);
  }

  const labels = ['cats', 'accept', 'label', 'labels'].find(
    (key) =>
      key !== layout.spans &&
      (key === 'accept') === (format === 'spans') &&
      format !== 'spacy' &&
      isListOf(value[key], isString),
  );
  for (const label of labels ? (value[labels] as string[]) : []) add({ kind: 'label', label });

  const all = fieldsOf(value);
  const ours = [layout.text, layout.spans, labels, relations && 'relations', tokens && 'tokens'];
  const keys = [...all.keys()];
  for (const key of ours) if (key !== undefined) all.delete(key);
  const written: RecordLayout =
    format === ANY_RECORD
      ? { keys, text: layout.text, labels, style: layout.style }
      : {
          keys,
          ...layout,
          labels,
          hasObjects: items.length > 0 ? items.some(isObject) : undefined,
        };
  return { annotations, fields: all, source: { format, written: JSON.stringify(written) } };
}

function blankAt(item: unknown, at: Range, { text, words }: RecordText): unknown {
  const blank = blankSpan(item, text.slice(at.start, at.end));
  if (words && isObject(blank)) countTokens(blank, words, at, -1);
  return blank;
}

/** Prodigy's `head` and `child` become how far they lie before their span's last token. */
function blankRelation(relation: JsonObject, record: RecordText): JsonObject {
  const key = 'type' in relation ? 'type' : 'label';
  const name = relation[key];
  const named = name ? { ...relation, [key]: typeof name === 'number' ? 0 : '' } : relation;
  if (!('head_span' in relation)) return { ...named, from_id: 0, to_id: 0 };
  const blank = { ...named };
  for (const end of ['head', 'child']) {
    const span = relation[`${end}_span`] as JsonObject;
    if (end in relation) blank[end] = Number(span.token_end) - Number(relation[end]) || 0;
    blank[`${end}_span`] = blankAt(span, record.place(rangeOf(span))!, record);
  }
  return blank;
}
