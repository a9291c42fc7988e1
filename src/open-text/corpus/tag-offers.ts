import { isSlashed } from '../../corpus/parts';
import { fromIob2, type Scheme } from '../../corpus/schemes';
import { type FieldName, UNTAGGED } from '../../corpus/sentence';
import { isSpanTagSet, OUTSIDE } from '../../document/iob';
import { describeTagSet, type TagSet } from '../../views/tag-set';
import type { Engine } from '../../workers/engine';
import { plainSentence } from '../../workers/sent';
import type { HostLayer } from '../host-layer';
import type { Layout } from './layout';
import type { CorpusSource, CorpusToken, Part } from './source';
import type { TagCell } from './tag-cell';

type Counts = ReadonlyMap<string, number>;

/** A tag as the file would spell it. */
export interface TagOffer {
  tag: string;
  name: string | undefined;
  /** Given the words, and the other tags of the sentence. */
  p: number | undefined;
}

/** The tags of a column. `whole` counts those that the file is read by; others go by its start. */
export function countsIn(layout: Layout, column: FieldName, whole: Counts | undefined): Counts {
  if (whole && column === layout.column) return whole;
  const counts = new Map<string, number>();
  for (const tag of layout.sampleOf(column)) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return counts;
}

export function tagSetOf(counts: Counts): TagSet {
  const tags = [...counts.keys()];
  return describeTagSet({ tags, scheme: isSpanTagSet(tags) ? 'iob2' : 'none', unit: 'token' });
}

/** The token whose tag stands in the cell. `row` counts the part's lines from 0. */
export function tokenOfCell(source: CorpusSource, part: Part, row: number, cell: TagCell) {
  const isPair = isSlashed(source.layout.detected);
  const hasCell = ({ places }: CorpusToken) =>
    places!.word.line === row + 1 && (!isPair || places!.tag?.column === cell.start + 1);
  const tokens = source.tokensOf(part).find((sentence) => sentence.some(hasCell));
  return tokens && { tokens, index: tokens.findIndex(hasCell) };
}

/** All the ways in which the scheme spells an IOB2 tag. */
function spellingsOf(tag: string, scheme: Scheme): readonly (string | undefined)[] {
  if (scheme === 'none' || tag === OUTSIDE) return fromIob2([tag], scheme);
  const [first, later] = [`B${tag.slice(1)}`, `I${tag.slice(1)}`];
  return fromIob2([first, later, later, first], scheme);
}

async function probabilitiesAt(
  source: CorpusSource,
  line: number,
  cell: TagCell,
  layer: HostLayer,
  scheme: Scheme,
  engine: Engine,
): Promise<Map<string | undefined, number>> {
  const probabilities = new Map<string | undefined, number>();
  const part = source.partAt(line);
  const row = line - part.firstLine;
  const text = part.lines[row];
  if (text === undefined) return probabilities;
  const lines = part.lines.with(row, text.slice(0, cell.start) + UNTAGGED + text.slice(cell.end));
  const found = tokenOfCell(source, { ...part, lines }, row, cell);
  if (!found) return probabilities;
  const { tokens, index } = found;
  const pins = source.layout.tagsIn(cell.column, tokens).with(index, undefined);
  const sentence = plainSentence({ offset: 0, tokens, pins: new Map([[layer.id, pins]]) });
  const odds = await engine.ask('odds', [layer], { sentence, index });
  odds?.row.forEach(({ tag, p }) => {
    const spelt = fromIob2(odds.tags.with(index, tag), scheme)[index];
    probabilities.set(spelt, (probabilities.get(spelt) ?? 0) + p);
  });
  return probabilities;
}

/** The tags of the file, and of the layer that fits it: the likeliest first, then the commonest. */
export async function offersFor(
  source: CorpusSource,
  line: number,
  cell: TagCell,
  counts: Counts,
  layers: readonly HostLayer[],
  engine: Engine,
): Promise<TagOffer[]> {
  const { layout } = source;
  const { scheme } = layout.readerOf(cell.column).detected;
  const layer = layers.find(
    ({ tagSet, model }) => model && layout.columnOf(tagSet) === cell.column,
  );
  const probabilities = layer && (await probabilitiesAt(source, line, cell, layer, scheme, engine));
  const own = [...counts].sort((a, b) => b[1] - a[1]).map(([tag]) => tag);
  const tags = new Set([
    ...own.flatMap((tag) => spellingsOf(tag, scheme)),
    ...(probabilities?.keys() ?? []),
  ]);
  const tagSet = tagSetOf(counts);
  const nameOf = (tag: string) =>
    scheme === 'none' || scheme === 'iob2'
      ? (tagSet.nameOf(tag) ?? layer?.tagSet.nameOf(tag))
      : tagSet.labels.includes(tag.slice(2))
        ? tagSet.nameOf(tag.slice(2))
        : undefined;
  return [...tags]
    .filter((tag) => tag !== undefined)
    .map((tag) => ({ tag, name: nameOf(tag), p: probabilities?.get(tag) }))
    .sort((a, b) => (b.p ?? 0) - (a.p ?? 0));
}
