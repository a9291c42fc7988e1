import type { Annotation, Doc } from '../../document/doc';
import type { Format, OpenDocWriter } from '../format';
import { countUntagged, isAnnotated, isMark, writtenBy } from '../span-view';
import { jsonFormat } from '../json/read';
import { ANY_RECORD, formatRecord, type RecordLayout } from '../json/record-layout';
import { isObject, type JsonObject } from '../json/records';
import { filledSpan, labelAs } from '../json/span-items';
import { countBeyondTags, type Losses } from '../losses';
import { CodePoints } from '../standoff';
import { endOf, UNNAMED_LINK } from '../relations';

const NAME = 'doccano';
const TRIPLE = [0, 0, ''];
const ENTITY = { id: null, label: '', start_offset: 0, end_offset: 0 };
const RELATION = { id: null, from_id: 0, to_id: 0, type: '' };

const ofKind = ({ annotations }: Doc, kind: Annotation['kind']) =>
  annotations.filter((each) => each.kind === kind);

/** Whether the spans need ids. Those of doccano's own projects only do for relations. */
function needsObjects(doc: Doc): boolean {
  if (doc.source?.format === NAME) return ofKind(doc, 'link').length > 0;
  const beyond: Losses = {};
  countBeyondTags(doc, beyond);
  return !!(beyond.relations ?? beyond.nested);
}

/** Gives ids that no span or relation of the file has, as far as it has been seen. */
class Ids {
  private readonly highest = { span: 0, link: 0 };

  see({ annotations }: Doc): void {
    for (const annotation of annotations) {
      const id = writtenBy<JsonObject>(NAME, annotation)?.id;
      const kind = annotation.kind === 'link' ? 'link' : 'span';
      if (Number.isSafeInteger(id)) this.highest[kind] = Math.max(this.highest[kind], Number(id));
    }
  }

  /** Each skeleton keeps its id, unless an earlier one has it. Without `isNeeded`, it may have none. */
  give(skeletons: readonly unknown[], kind: 'span' | 'link', isNeeded: boolean): unknown[] {
    const taken = new Set<unknown>([null, undefined]);
    return skeletons.map((skeleton) => {
      if (!isObject(skeleton) || (!isNeeded && !('id' in skeleton))) return skeleton;
      const id = taken.has(skeleton.id) ? ++this.highest[kind] : skeleton.id;
      taken.add(id);
      return { ...skeleton, id };
    });
  }
}

/** What all records of a file need, since doccano imports it only if they have the same keys. */
function needsOf(sample: readonly Doc[]) {
  const layouts = sample.flatMap((doc) => writtenBy<RecordLayout>(NAME, doc) ?? []);
  const hasRelations = ({ keys }: RecordLayout) => keys.includes('relations');
  return {
    model: layouts.find((layout) => layout.spans),
    hasObjects: layouts.some((layout) => layout.hasObjects),
    hasRelations: layouts.some(hasRelations),
    gainsRelations: sample.some(needsObjects) && !layouts.some(hasRelations),
    hasLabels: sample.some((doc) => ofKind(doc, 'label').length > 0),
    hasSpans: sample.some(isAnnotated),
  };
}

/** doccano keeps spans in `label`, or in `entities` where there are classes or relations. */
function keysOf(doc: Doc, file: ReturnType<typeof needsOf>) {
  const own = writtenBy<RecordLayout>(NAME, doc);
  const layout = own ?? writtenBy<RecordLayout>(ANY_RECORD, doc);
  const had = (key = '') => !!own?.keys.includes(key) && !doc.fields.has(key);
  const isLinked =
    had('relations') || file.gainsRelations || needsObjects(doc) || (!own && file.hasRelations);
  const isLabelled = ofKind(doc, 'label').length > 0 || (!own && file.hasLabels);
  const labels = layout?.labels ?? (isLabelled ? (file.model?.labels ?? 'cats') : undefined);
  const wanted = own?.spans ?? file.model?.spans ?? (labels ? 'entities' : 'label');
  const isTaken = wanted === labels || doc.fields.has(wanted);
  const isOutgrown = isLinked && !had('relations') && wanted.startsWith('label');
  const isListed = own ? had(own.spans) : !layout || file.hasSpans;
  return {
    own,
    labels,
    spans: isListed || isAnnotated(doc) ? (isTaken || isOutgrown ? 'entities' : wanted) : undefined,
    isLinked,
    areObjects: isLinked || (own?.hasObjects ?? (file.hasObjects || (isTaken && !own))),
  };
}

function relationOf(link: Annotation, blank: JsonObject, ids: ReadonlyMap<string, unknown>) {
  const name = 'label' in blank && !('type' in blank) ? 'label' : 'type';
  const isUnnamed = link.label === UNNAMED_LINK && blank[name] !== '';
  return {
    ...blank,
    from_id: ids.get(endOf(link, 'from')!),
    to_id: ids.get(endOf(link, 'to')!),
    ...(!isUnnamed && { [name]: labelAs(blank[name], link.label) }),
  };
}

const withP = (item: unknown, { p }: Annotation) =>
  p !== undefined && isObject(item) ? { ...item, p: Number(p.toFixed(4)) } : item;

const writeDocs: OpenDocWriter = (sample, losses) => {
  const [ids, file] = [new Ids(), needsOf(sample)];
  for (const doc of sample) ids.see(doc);
  return {
    doc(doc) {
      ids.see(doc);
      const { own, isLinked, areObjects, ...keys } = keysOf(doc, file);
      if (keys.spans) countUntagged(doc, NAME, losses);
      const [marks, links] = [doc.annotations.filter(isMark), ofKind(doc, 'link')];
      const blanks = marks.map((mark) => {
        const blank = writtenBy(NAME, mark);
        return isObject(blank) || (blank && !isLinked) ? blank : areObjects ? ENTITY : TRIPLE;
      });
      const points = new CodePoints(doc.text, own?.unit ?? 'utf-16');
      const spans = ids
        .give(blanks, 'span', links.length > 0)
        .map((blank, at) => withP(filledSpan(blank, marks[at]!, doc.text, points), marks[at]!));
      const spanIds = new Map(marks.map(({ id }, at) => [id, (spans[at] as JsonObject).id]));
      const blankLinks = links.map((link) => writtenBy(NAME, link) ?? RELATION);
      const relations = ids
        .give(blankLinks, 'link', false)
        .map((blank, at) =>
          withP(relationOf(links[at]!, blank as JsonObject, spanIds), links[at]!),
        );
      const ours = {
        ...(keys.labels && { [keys.labels]: ofKind(doc, 'label').map(({ label }) => label) }),
        ...(keys.spans && { [keys.spans]: spans, relations: isLinked ? relations : undefined }),
      };
      const isMoved = own?.spans && keys.spans && keys.spans !== own.spans;
      return formatRecord(isMoved ? withKey(doc, own, keys.spans!) : doc, NAME, ours, losses);
    },
  };
};

/** Moves a record's spans to another key, at the same position among its fields. */
function withKey(doc: Doc, layout: RecordLayout, key: string): Doc {
  const keys = layout.keys.map((each) => (each === layout.spans ? key : each));
  return { ...doc, source: { format: NAME, written: JSON.stringify({ ...layout, keys }) } };
}

export const doccano = {
  title: 'doccano JSON Lines',
  extension: '.jsonl',
  hint: 'Text and spans',
  ...jsonFormat(NAME, 'spans'),
  writesApart: true,
  writeDocs,
  holds: ['fields', 'relations', 'labels'],
} satisfies Format;
