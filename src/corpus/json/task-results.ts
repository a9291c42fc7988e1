// Annotations as the results of a Label Studio task.
import type { Range } from '../../base/range';
import type { Annotation, Doc } from '../../document/doc';
import { isMark, writtenBy } from '../span-view';
import { endOf, UNNAMED_LINK } from '../relations';
import { itemsKeyOf, LABEL_STUDIO } from './label-studio';
import { UNLABELLED } from './record-marks';
import { isList, isObject, isString, type JsonObject } from './records';
import { isSameText } from './span-items';

const ownResult = (annotation: Annotation) => writtenBy<JsonObject>(LABEL_STUDIO, annotation);
const holderOf = (result: JsonObject) =>
  result.type === 'relation' || !isObject(result.value) ? result : result.value;

/** The tags of the project's template that hold each label, as far as the corpus shows. */
export class Controls {
  private readonly known = new Map<string, JsonObject>();

  see({ annotations }: Doc): void {
    for (const annotation of annotations) {
      const { kind, label, layer } = annotation;
      const key = `${kind} ${label}`;
      if (this.known.has(key) || layer === UNLABELLED || (kind !== 'span' && kind !== 'label'))
        continue;
      const { from_name, to_name, type } = ownResult(annotation) ?? {};
      if (!isString(from_name)) continue;
      this.known.set(key, { from_name, to_name, type });
      if (!this.known.has(kind)) this.known.set(kind, { from_name, to_name, type });
    }
  }

  /**
   * The control that an annotation's result belongs to. The default names are those of Label
   * Studio's templates.
   */
  of({ kind, label }: Annotation): JsonObject {
    const [own, type] = kind === 'label' ? [kind, 'choices'] : ['span', 'labels'];
    const { to_name = 'text' } = this.known.get('span') ?? this.known.get('label') ?? {};
    const usual = { from_name: kind === 'label' ? 'choice' : 'label', to_name, type };
    return this.known.get(`${own} ${label}`) ?? this.known.get(own) ?? usual;
  }
}

function newResult(annotation: Annotation, controls: Controls): JsonObject {
  if (annotation.kind === 'link')
    return { from_id: '', to_id: '', type: 'relation', direction: 'right', labels: [''] };
  const control = controls.of(annotation);
  const items = control.type === 'taxonomy' ? { taxonomy: [['']] } : undefined;
  if (annotation.kind === 'label') return { ...control, value: items ?? { choices: [''] } };
  // The labels of a dialogue are `paragraphlabels`.
  const key = String(control.type).endsWith('labels') ? String(control.type) : 'labels';
  return {
    id: null,
    ...control,
    value: { start: 0, end: 0, text: '', ...(items ?? { [key]: [''] }) },
  };
}

/** The annotations that share a result: those that one with several labels gave, and all new choices. */
function groupsOf(annotations: readonly Annotation[], controls: Controls) {
  const open = new Map<string, Annotation[]>();
  return annotations.flatMap((annotation) => {
    const { kind, at, ends, source } = annotation;
    const own = ownResult(annotation);
    const result = own ?? newResult(annotation, controls);
    const holder = holderOf(result);
    const room =
      own || kind !== 'label'
        ? ((holder[itemsKeyOf(holder) ?? ''] as unknown[] | undefined)?.length ?? 1)
        : Infinity;
    if (room < 2) return { result, group: [annotation] };
    const key = JSON.stringify([own ? source!.written : result, at, ends]);
    const group = open.get(key);
    if (group && group.length < room) return (group.push(annotation), []);
    return { result, group: open.set(key, [annotation]).get(key)! };
  });
}

export function resultsOf(
  doc: Doc,
  annotations: readonly Annotation[],
  valueAt: (range: Range) => JsonObject,
  controls: Controls,
) {
  const groups = groupsOf(annotations, controls);
  const byId = new Map(annotations.map((each) => [each.id, each]));
  const linked = new Set(annotations.flatMap(({ ends = [] }) => ends.map(({ id }) => id)));
  const claimed = new Set(groups.map(({ result }) => result.id));
  /** Results at one place may share an id, which is then their region's. */
  const places = new Map<unknown, string>();
  const ids = new Map<string, unknown>();
  for (const { result, group } of groups) {
    const { at: [range] = [], ends } = group[0]!;
    if (ends) continue;
    const place = range ? `${range.start}-${range.end}` : '';
    let id = result.id;
    const isWanted = id === null || (id === undefined && group.some((each) => linked.has(each.id)));
    if (isWanted || (id !== undefined && range && (places.get(id) ?? place) !== place)) {
      id = `s${place}`;
      for (let count = claimed.size; claimed.has(id); count++) id = `s${place}-${count}`;
      claimed.add(id);
    }
    if (range) places.set(id, place);
    for (const each of group) ids.set(each.id, id);
  }
  return groups.map(({ result, group }): JsonObject => {
    const [first, holder] = [group[0]!, { ...holderOf(result) }];
    const key = itemsKeyOf(holder);
    const slots = key ? (holder[key] as unknown[]) : [];
    const isBlanked =
      slots.length > 0 && slots.every((slot) => (isList(slot) ? slot.at(-1) : slot) === '');
    const items = group.map(({ label, value = label }, at) => {
      const slot = slots[at] ?? slots[0];
      return isList(slot) ? slot.with(-1, value) : value;
    });
    if (isBlanked) holder[key!] = items;
    if (first.kind === 'link') {
      const ends = [ids.get(endOf(first, 'from')!), ids.get(endOf(first, 'to')!)];
      const [from_id, to_id] = holder.direction === 'left' ? ends.reverse() : ends;
      return { ...holder, from_id, to_id, ...(first.label !== UNNAMED_LINK && { labels: items }) };
    }
    const region = byId.get(endOf(first, 'of') ?? first.id)!;
    const [range] = region.at ?? [];
    if (range) {
      const covered = doc.text.slice(range.start, range.end);
      Object.assign(holder, valueAt(range));
      if (isString(holder.text) && !(holder.text && isSameText(holder.text, covered)))
        holder.text = covered;
    }
    const id = ids.get(region.id);
    const score = isMark(first) && first.p !== undefined ? { score: first.p } : {};
    return {
      ...result,
      ...(id !== undefined && { id }),
      ...(isObject(result.value) && { value: holder }),
      ...score,
    };
  });
}
