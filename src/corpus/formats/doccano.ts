import { jsonFormat } from '../json/read';
import { byRecord, formatRecord, itemsFor } from '../json/record-writers';
import { spansOfTokens, withSpansIn } from '../json/record-writers';
import { isList, isObject } from '../json/records';
import { spanFieldOf, spanItemsOf } from '../json/span-items';
import { type OffsetUnit, type TextRecord, valuesOf } from '../record';
import type { Token } from '../sentence';
import { standoffOf } from '../standoff';
import type { Format } from '../format';

const UNIT: OffsetUnit = 'utf-16';

const isDoccanos = (item: unknown) => !isObject(item) || 'start_offset' in item;

/** doccano keeps spans in `label`, or as objects in `entities` where there are classes or relations. */
function doccanoRecord(given: TextRecord, tokens: Token[]): string {
  const own = withSpansIn(given, ['label', 'labels', 'entities'], isDoccanos);
  const record = { ...own, unit: own.unit ?? UNIT };
  const values = valuesOf(record.fields);
  const field = spanFieldOf(values) ?? ('label' in values ? 'entities' : 'label');
  const old = spanItemsOf(values);
  const idOf = (item: unknown) => (isObject(item) ? item.id : undefined);
  let lastId = Math.max(0, ...old.map((item) => Number(idOf(item)) || 0));
  const items = itemsFor(record, spansOfTokens(tokens), ({ start, end, type }) =>
    field === 'entities' && !old.some(isList)
      ? { id: ++lastId, label: type, start_offset: start, end_offset: end }
      : [start, end, type],
  );
  const ids = items.map(idOf);
  const holds = (each: unknown) =>
    !isObject(each) || [each.from_id, each.to_id].every((id) => ids.includes(id));
  const relations = isList(values.relations) && { relations: values.relations.filter(holds) };
  return formatRecord(record, { [field]: items, ...relations }, ['tokens']);
}

export const doccano = {
  title: 'doccano JSON Lines',
  extension: '.jsonl',
  hint: 'Text and spans',
  ...jsonFormat('doccano', 'spans'),
  writesApart: true,
  write: () =>
    byRecord((sentence) => {
      const { text, spans } = standoffOf(sentence, UNIT);
      const label = spans.map((span) => [span.start, span.end, span.label]);
      return `${JSON.stringify({ text, label })}\n`;
    }, doccanoRecord),
} satisfies Format;
