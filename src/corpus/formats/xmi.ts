// UIMA's XMI, as INCEpTION, WebAnno and DKPro write it. Its offsets count UTF-16 units.
import { Parser } from 'htmlparser2';
import { groupedBy } from '../../base/grouped-by';
import { lastAtOrBefore } from '../../base/numbers';
import { hullOf, type Range } from '../../base/range';
import { splitSentences } from '../../text/tokens';
import type { Collector } from '../collector';
import { byLine, type Format, type OpenReader } from '../format';
import { checkDocumentLength } from '../limits';
import { trimmed, withoutOverlaps } from '../standoff';
import { edgesOf } from '../word-alignment';
import { columnsIn, type LayeredText, type LayerItem } from './uima-layers';
import { readLayers, TOKEN, withoutPackage } from './uima-layers';

interface Element {
  type: string;
  line: number;
  features: Map<string, string>;
}

/** Types that describe the document or its parts, and that nobody has annotated. */
const OF_STRUCTURE =
  /^(?:Token|Sentence|Paragraph|Heading|Div|Document(?:MetaData|Annotation)|SourceDocumentInformation|TagsetDescription|Xml\w+|Pdf\w+)$/;
const NO_FEATURE = /^(?:xmi:id|sofa|begin|end|Governor|Dependent|next|referenceRelation)$/;

const idOf = ({ features }: Element) => features.get('xmi:id') ?? '';
const rangeOf = ({ features }: Element): Range => ({
  start: Number(features.get('begin') ?? 0),
  end: Number(features.get('end') ?? 0),
});

/** The file's tokens in its sentences. What they do not cover is tokenised. */
function sentencesOf(text: string, elements: readonly Element[]): LayeredText['sentences'] {
  const ofType = (type: string) =>
    withoutOverlaps(
      elements.flatMap((each) =>
        each.type === type ? { ...trimmed(text, rangeOf(each)), line: each.line } : [],
      ),
    );
  const [sentences, tokens] = [ofType('Sentence'), ofType(TOKEN)];
  const words: LayeredText['sentences'][number] = [];
  const fill = (to: number, line: number) => {
    const from = words.at(-1)?.end ?? 0;
    const gap = text.slice(from, to);
    for (const { start, end } of gap.trim() === '' ? [] : splitSentences(gap).flat())
      words.push({ text: gap.slice(start, end), start: from + start, end: from + end, line });
  };
  if (tokens.length === 0) for (const { end, line } of sentences) fill(end, line);
  for (const token of tokens) {
    fill(token.start, token.line);
    words.push({ ...token, text: text.slice(token.start, token.end) });
  }
  fill(text.length, 1);
  const edges = [
    -1,
    ...edgesOf(sentences.length > 0 ? sentences : splitSentences(text).map(hullOf)),
  ];
  return [
    ...groupedBy(words, ({ start }) => lastAtOrBefore(edges, (edge) => edge, start)).values(),
  ];
}

function itemsOf(elements: readonly Element[], all: ReadonlyMap<string, Element>): LayerItem[] {
  const tokens = new Map<string, LayerItem>();
  const endAt = (role: string, id: string) => {
    const element = all.get(id);
    if (element && OF_STRUCTURE.test(element.type)) {
      const { type, line } = element;
      tokens.set(id, { id, layer: type, line, at: rangeOf(element), features: new Map() });
    }
    return { role, id };
  };
  const items = elements.flatMap((element): LayerItem[] => {
    const { type, line, features: given } = element;
    if (OF_STRUCTURE.test(type)) return [];
    const layer = type.replace(/^POS_.*/, 'POS');
    const item: LayerItem = { id: idOf(element), layer, line, features: new Map() };
    for (const [feature, value] of given) {
      if (NO_FEATURE.test(feature) || value === '') continue;
      const links = value.split(' ').map((id) => all.get(id)?.features);
      if (!links.every((link) => link?.has('target'))) item.features.set(feature, value);
      else
        item.slots = (item.slots ?? []).concat(
          links.map((link) => endAt(link!.get('role') ?? feature, link!.get('target')!)),
        );
    }
    const [from, to, next] = ['Governor', 'Dependent', 'next'].map((key) => given.get(key));
    if (from ?? to) {
      const own = given.has('DependencyType') ? 'Dependency' : layer;
      return [{ ...item, layer: own, ends: [endAt('from', from ?? ''), endAt('to', to ?? '')] }];
    }
    const span = { ...item, at: rangeOf(element) };
    if (next === undefined || all.get(next)?.type !== type) return [span];
    const relation = given.get('referenceRelation');
    const features = new Map(relation ? [['value', relation]] : []);
    const ends = [endAt('from', item.id), endAt('to', next)];
    return [span, { id: `${item.id} next`, layer: `${layer}Relation`, line, features, ends }];
  });
  return items.concat([...tokens.values()]);
}

function readDocument(out: Collector, elements: readonly Element[]): void {
  const sofas = elements.filter(
    ({ type, features }) => type === 'Sofa' && features.has('sofaString'),
  );
  const sofa =
    sofas.find(({ features }) => features.get('sofaID') === '_InitialView') ??
    sofas[0] ??
    out.refuse(
      elements.at(-1)?.line ?? 1,
      'the file has no Sofa with the text; it may be cut short',
    );
  if (sofas.length > 1) out.note("of the file's views, the first is read");
  const text = sofa.features.get('sofaString')!;
  const placed = elements.filter((element) => {
    const { features, line } = element;
    const isOfText = (features.get('sofa') ?? idOf(sofa)) === idOf(sofa);
    if (!isOfText || !['begin', 'end', 'Governor'].some((key) => features.has(key))) return false;
    const { start, end } = rangeOf(element);
    const fits = Number.isInteger(start + end) && start >= 0 && start <= end && end <= text.length;
    if (!fits)
      out.report(line, 1, `the span from ${start} to ${end} is not in the text, and is left out`);
    return fits;
  });
  const items = itemsOf(placed, new Map(elements.map((element) => [idOf(element), element])));
  const spans = items.filter(({ at, layer }) => at && !OF_STRUCTURE.test(layer));
  const filled = new Set(spans.map(({ layer }) => layer));
  const declared = elements
    .filter(({ type }) => type === 'LayerDefinition')
    .map(({ features }) => ({ layer: withoutPackage(features.get('name') ?? ''), feature: '' }));
  const columns = columnsIn(spans).concat(declared.filter(({ layer }) => !filled.has(layer)));
  readLayers(out, {
    text,
    sentences: sentencesOf(text, placed),
    items,
    columns,
    isDeclared: false,
  });
}

const read: OpenReader = (out) => {
  const elements: Element[] = [];
  let [line, depth, length, inner] = [1, 0, 0, ''];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        inner = '';
        if (++depth !== 2) return;
        elements.push({
          type: withoutPackage(name),
          line,
          features: new Map(Object.entries(attributes)),
        });
      },
      ontext: (text) => (inner += text),
      // A feature with several values has an element for each.
      onclosetag(name) {
        const features = depth-- === 3 ? elements.at(-1)?.features : undefined;
        features?.set(name, features.has(name) ? `${features.get(name)!},${inner}` : inner);
      },
    },
    { xmlMode: true },
  );
  return byLine(
    (row, number) => {
      line = number;
      checkDocumentLength(out.options.file, (length += row.length));
      parser.write(`${row}\n`);
    },
    () => {
      parser.end();
      readDocument(out, elements);
    },
  );
};

export const xmi = {
  title: 'UIMA XMI',
  extension: '.xmi',
  recognises({ lines }) {
    const start = lines.slice(0, 100).join(' ');
    return /^\s*</.test(start) && start.includes('<xmi:XMI') && start.includes('uima/cas');
  },
  read,
  ofWholeTexts: true,
} satisfies Format;
