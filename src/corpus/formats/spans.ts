import type { Annotation, Doc } from '../../document/doc';
import type { Format, OpenDocWriter } from '../format';
import { countUntagged, isMark, writtenBy } from '../span-view';
import { countTokens, taskTokens } from '../json/prodigy-tokens';
import { jsonFormat } from '../json/read';
import { formatRecord, type RecordLayout } from '../json/record-layout';
import { UNLABELLED } from '../json/record-marks';
import { isObject, type JsonObject } from '../json/records';
import { filledSpan, isFinished, labelAs } from '../json/span-items';
import type { Losses } from '../losses';
import { valuesOf } from '../record';
import { CodePoints } from '../standoff';
import { endOf, UNNAMED_LINK } from '../relations';

const NAME = 'spans';
const COUNTED = { start: 0, end: 0, token_start: 0, token_end: 0, label: '' };
const UNCOUNTED = { start: 0, end: 0, label: '' };
const RELATION = { head: 0, child: 0, head_span: COUNTED, child_span: COUNTED, label: '' };

function taskOf(doc: Doc, losses: Losses): string {
  const { text, annotations } = doc;
  const own = writtenBy<RecordLayout>(NAME, doc);
  const had = (key: string) => !!own?.keys.includes(key);
  const points = new CodePoints(text, own?.unit);
  const links = annotations.filter(({ kind }) => kind === 'link');
  const needsTokens = annotations.some(
    ({ kind, source }) => kind === 'tag' || (kind === 'link' && source?.format !== NAME),
  );
  const hasTokens = !own || needsTokens || (had('tokens') && !doc.fields.has('tokens'));
  const tokens = hasTokens ? taskTokens(doc, points) : undefined;
  if (!tokens?.marksUntagged) countUntagged(doc, NAME, losses);

  const itemOf = (span: Annotation, skeleton: unknown) => {
    const item = filledSpan(skeleton, span, text, points) as JsonObject;
    // Without tokens of its own, a task's numbers count those that Prodigy will make.
    if (tokens && own && !had('tokens'))
      for (const key of ['token_start', 'token_end']) item[key] = 0;
    if (tokens) countTokens(item, tokens.places, span.at![0]!, 1);
    return item;
  };
  const marks = new Map(annotations.filter(isMark).map((each) => [each.id, each]));
  const spans = [...marks.values()]
    .filter(({ layer }) => layer !== UNLABELLED)
    .map((span) => itemOf(span, writtenBy(NAME, span) ?? (tokens ? COUNTED : UNCOUNTED)));
  const relations = links.map((link) => {
    const relation: JsonObject = { ...(writtenBy<JsonObject>(NAME, link) ?? RELATION) };
    for (const [key, role] of [
      ['head', 'from'],
      ['child', 'to'],
    ] as const) {
      const [span, skeleton] = [marks.get(endOf(link, role)!)!, relation[`${key}_span`]];
      const item = itemOf(span, skeleton);
      if (span.layer === UNLABELLED && isObject(skeleton) && skeleton.label === '')
        item.label = null;
      const [first, last] = [Number(item.token_start), Number(item.token_end)];
      if (key in relation) relation[key] = Math.max(first, last - Number(relation[key]));
      relation[`${key}_span`] = item;
    }
    if (relation.label === '' || link.label !== UNNAMED_LINK)
      relation.label = labelAs(relation.label, link.label);
    return relation;
  });
  const labels = annotations.filter(({ kind }) => kind === 'label').map(({ label }) => label);
  const isNewlyRead = () =>
    annotations.some(({ kind }) => kind === 'review') && !isFinished(valuesOf(doc.fields));
  const isListed = !own || had('spans') || spans.length > 0 || isNewlyRead();
  const hadRelations = had('relations') && !doc.fields.has('relations');
  return formatRecord(
    doc,
    NAME,
    {
      tokens: tokens?.items,
      spans: isListed ? spans : undefined,
      relations: hadRelations || relations.length > 0 ? relations : undefined,
      accept: (own?.labels ?? labels.length > 0) ? labels : undefined,
    },
    losses,
  );
}

const writeDocs: OpenDocWriter = (_, losses) => ({ doc: (doc) => taskOf(doc, losses) });

/** Prodigy's task format. Its reader also takes the other shapes of a text and its spans. */
export const spans = {
  title: 'JSON Lines of spans',
  extension: '.jsonl',
  hint: 'Prodigy',
  extensions: ['jsonl', 'ndjson'],
  ...jsonFormat(NAME, 'spans'),
  writeDocs,
  holds: ['fields', 'relations', 'labels'],
  writesApart: true,
} satisfies Format;
