// The layers of a UIMA document, which WebAnno's TSV and UIMA's XMI both hold.
import { groupedBy } from '../../base/grouped-by';
import { lastAtOrBefore } from '../../base/numbers';
import type { Range } from '../../base/range';
import type { Annotation, End } from '../../document/doc';
import { OUTSIDE } from '../../document/iob';
import type { TextToken } from '../../text/tokens';
import { type Collector, quote } from '../collector';
import { keptOf } from '../losses';
import { fieldsOf } from '../record';
import { readSpannedText } from '../spanned-text';
import { UNNAMED_LINK } from '../relations';

/** A span, or with `ends` a relation. */
export interface LayerItem {
  id: string;
  /** The layer's name without its Java package. */
  layer: string;
  line: number;
  at?: Range;
  ends?: End[];
  /** The features that have a value. */
  features: Map<string, string>;
  /** The spans that fill the item's slots. */
  slots?: End[];
}

export interface Column {
  layer: string;
  feature: string;
  /** The column's number in a table, from 1. */
  number?: number;
}

export interface LayeredText {
  text: string;
  sentences: (TextToken & { line: number })[][];
  items: readonly LayerItem[];
  /** The features of the span layers, also of those without annotations. */
  columns: readonly Column[];
  /** Where the file does not declare its layers, one without annotations is not chosen unasked. */
  isDeclared: boolean;
}

/** The layer of the bare tokens that a relation joins. */
export const TOKEN = 'Token';
/** Layers that give each word a value of its own. */
const OF_WORDS = /^(?:POS|Lemma|Stem|MorphologicalFeatures|SurfaceForm)$/;
const LABEL_FEATURE = /^(?:value|PosValue|label|type|referenceType|DependencyType)$/i;
const ALIASES: Record<string, string> = {
  ner: 'namedentity',
  xpos: 'posvalue',
  upos: 'coarsevalue',
};

export const withoutPackage = (type: string) => type.replace(/^.*[.:]/, '');

/**
 * Sorts columns by how likely they hold the labels: filled ones first, and entities before parts of
 * speech.
 */
function ranked(columns: readonly Column[], items: readonly LayerItem[]): Column[] {
  const byLayer = groupedBy(items, ({ layer }) => layer);
  const rank = ({ layer, feature }: Column) => {
    const own = byLayer.get(layer) ?? [];
    const isNamed = ({ features }: LayerItem) =>
      !/^(?:true|false|)$/.test(features.get(feature) ?? '');
    return (
      4 * Number(own.length > 0) +
      4 * Number(own.some(isNamed)) +
      (OF_WORDS.test(layer) ? Number(layer === 'POS') : 3 - Number(/^Coreference/.test(layer))) +
      Number(LABEL_FEATURE.test(feature)) -
      4 * Number(/^identifier$|ID$/.test(feature))
    );
  };
  const ranks = new Map(columns.map((column) => [column, rank(column)]));
  return columns.toSorted((a, b) => ranks.get(b)! - ranks.get(a)!);
}

function chosenColumn(out: Collector, { columns, items, isDeclared }: LayeredText) {
  const { layer } = out.options;
  const all = ranked(columns, items);
  if (layer === undefined)
    return isDeclared || items.some((item) => item.layer === all[0]?.layer) ? all[0] : undefined;
  const wanted = `${layer}`.toLowerCase();
  const names = ({ number, layer: own, feature }: Column) =>
    [`${number}`, own, feature, `${own}.${feature}`].map((name) => name.toLowerCase());
  const isWanted = (name: string) => name === wanted || name === ALIASES[wanted];
  const listed = columns.map((each) => quote(nameOf(each))).join(', ');
  return (
    all.find((each) => names(each).some(isWanted)) ??
    out.refuse(1, `there is no layer ${quote(`${layer}`)}; the file has ${listed || 'none'}`)
  );
}

const nameOf = ({ layer, feature }: Column) => (feature ? `${layer}.${feature}` : layer);

/** Each feature that an item has, as a column. */
export function columnsIn(items: readonly LayerItem[]): Column[] {
  const all = items.flatMap(({ layer, features }) =>
    (features.size > 0 ? [...features.keys()] : ['']).map((feature) => ({ layer, feature })),
  );
  return [...new Map(all.map((column) => [nameOf(column), column])).values()];
}

/**
 * Turns layer items into annotations. One feature of each layer is its label, and the others are
 * attributes.
 */
function annotationsOf(out: Collector, items: readonly LayerItem[], chosen: Column | undefined) {
  const best = [...(chosen ? [chosen] : []), ...ranked(columnsIn(items), items)].reverse();
  const labels = new Map(best.map(({ layer, feature }) => [layer, feature]));
  const layers = new Map(items.map(({ id, layer }) => [id, layer]));
  const isChosen = ({ id }: { id: string }) => layers.get(id) === chosen?.layer;
  const all = items.flatMap((item): Annotation[] => {
    const { id, at, ends, features, slots = [] } = item;
    const missing = [...(ends ?? []), ...slots].find((end) => !layers.has(end.id));
    if (missing)
      out.report(item.line, 1, 'a relation names a span that is missing, and is left out');
    const layerFor = (own: readonly { id: string }[]) =>
      own.every(isChosen) ? {} : { layer: item.layer };
    const [layer, named] = [layerFor(ends ?? [item]), labels.get(item.layer)!];
    const label =
      features.get(named) ??
      (item.layer.startsWith('Coreference') && ends ? UNNAMED_LINK : item.layer);
    const own: Annotation[] = [
      ends
        ? { id, kind: 'link', label, ends, ...layer }
        : { id, kind: 'span', label, at: [at!], ...layer },
    ];
    for (const [feature, value] of features) {
      if (feature === named || value === 'false') continue;
      const of = { ends: [{ role: 'of', id }], ...(value !== 'true' && { value }), ...layer };
      own.push({ id: `${id} ${feature}`, kind: 'attribute', label: feature, ...of });
    }
    const filled = [{ role: 'trigger', id }, ...slots];
    if (slots.length > 0)
      own.push({ id: `${id} ;`, kind: 'link', label, ends: filled, ...layerFor(filled) });
    return own;
  });
  return keptOf(all, ({ ends = [] }) => ends.every(({ id }) => layers.has(id)), {});
}

export function readLayers(out: Collector, document: LayeredText): void {
  const { text, sentences, items } = document;
  const column = chosenColumn(out, document);
  if (column) out.detected.layer = nameOf(column);
  const plain = column && OF_WORDS.test(column.layer) ? true : undefined;
  const words = sentences.flat();
  const own = out.options.name ?? out.options.file.replace(/^.*[/\\]|\.\w+$/g, '');
  const doc = { name: own.replace(/^<stdin>$/, 'text'), fields: fieldsOf({ id: own }) };
  const annotations = annotationsOf(out, items, column);
  out.startsDocument = true;
  readSpannedText(out, { text, annotations, sentences, plain, doc }, (word) => {
    const { line } = words[lastAtOrBefore(words, ({ start }) => start, word.start)]!;
    const isUntagged = !column || (plain && word.tag === OUTSIDE && !word.span);
    return out.add(word.text, isUntagged ? undefined : word.tag, line, 1);
  });
}
