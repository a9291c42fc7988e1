import type { Annotation, Doc } from '../../document/doc';
import type { Format, OpenDocWriter } from '../format';
import { countUntagged, isAnnotated, isMark, writtenBy } from '../held';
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
  const beyond: Losses = {};
  countBeyondTags(doc, beyond);
  return !!beyond.relations || (!!beyond.nested && doc.source?.format !== NAME);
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

/** doccano keeps spans in `label`, or in `entities` where there are classes or relations. */
const writeDocs: OpenDocWriter = (sample, losses) => {
  const ids = new Ids();
  for (const doc of sample) ids.see(doc);
  const layouts = sample.map((doc) => writtenBy<RecordLayout>(NAME, doc));
  // doccano imports a file only if all its records have the same keys.
  const model = layouts.find((layout) => layout?.spans);
  const usual = {
    hasObjects: layouts.some((layout) => layout?.hasObjects),
    isLinked: sample.some(needsObjects) || layouts.some((each) => each?.keys.includes('relations')),
    isLabelled: sample.some((doc) => ofKind(doc, 'label').length > 0),
  };
  const areAllLinked = sample.some((doc, at) => !layouts[at]?.hasObjects && needsObjects(doc));
  return {
    doc(doc) {
      ids.see(doc);
      countUntagged(doc, NAME, losses);
      const own = writtenBy<RecordLayout>(NAME, doc);
      const layout = own ?? writtenBy<RecordLayout>(ANY_RECORD, doc);
      const had = (key = '') => !!own?.keys.includes(key) && !doc.fields.has(key);
      const [links, labels] = [ofKind(doc, 'link'), ofKind(doc, 'label')];
      const isLinked =
        had('relations') ||
        links.length > 0 ||
        (own ? areAllLinked : usual.isLinked || needsObjects(doc));
      const labelsKey =
        layout?.labels ??
        (labels.length > 0 || (!own && usual.isLabelled) ? (model?.labels ?? 'cats') : undefined);
      const isFree = (key?: string) => key !== labelsKey && !doc.fields.has(key ?? '');
      const wanted = own?.spans ?? model?.spans ?? (labelsKey ? 'entities' : 'label');
      const fits = isFree(wanted) && (!isLinked || had('relations') || !wanted.startsWith('label'));
      const key = fits ? wanted : 'entities';

      const marks = doc.annotations.filter(isMark);
      const areObjects =
        isLinked ||
        (own?.hasObjects ?? (usual.hasObjects || (!own && !model && doc.fields.has('label'))));
      const skeletons = marks.map((mark) => {
        const skeleton = writtenBy(NAME, mark);
        if (isObject(skeleton) || (skeleton && !isLinked)) return skeleton;
        return areObjects ? ENTITY : TRIPLE;
      });
      const points = new CodePoints(doc.text, own?.unit ?? 'utf-16');
      const spans = ids
        .give(skeletons, 'span', links.length > 0)
        .map((skeleton, at) => filledSpan(skeleton, marks[at]!, doc.text, points));
      const spanIds = new Map(marks.map(({ id }, at) => [id, (spans[at] as JsonObject).id]));
      const relations = ids
        .give(
          links.map((link) => writtenBy(NAME, link) ?? RELATION),
          'link',
          false,
        )
        .map((skeleton, at) => {
          const [link, relation] = [links[at]!, skeleton as JsonObject];
          const name = 'label' in relation && !('type' in relation) ? 'label' : 'type';
          const isUnnamed = link.label === UNNAMED_LINK && relation[name] !== '';
          return {
            ...relation,
            from_id: spanIds.get(endOf(link, 'from')!),
            to_id: spanIds.get(endOf(link, 'to')!),
            ...(!isUnnamed && { [name]: labelAs(relation[name], link.label) }),
          };
        });
      const ours = {
        ...(labelsKey && { [labelsKey]: labels.map(({ label }) => label) }),
        [key]: !own || had(own.spans) || isAnnotated(doc) ? spans : undefined,
        relations: isLinked ? relations : undefined,
      };
      const renamed = own?.spans && key !== wanted ? withKey(doc, own, wanted, key) : doc;
      return formatRecord(renamed, NAME, ours, losses);
    },
  };
};

/** The spans stand where they stood, under another key. */
function withKey(doc: Doc, layout: RecordLayout, old: string, key: string): Doc {
  const keys = layout.keys.map((each) => (each === old ? key : each));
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
