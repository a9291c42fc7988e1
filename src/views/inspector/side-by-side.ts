import { pageOf } from '../heat-map';
import { type Layer, tagSentence } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';

interface Opinion {
  tag: string;
  name?: string;
  p: number;
}

export interface SideBySide {
  names: string[];
  /** What two tags must share to agree. Unrelated tag sets cannot disagree. */
  basis: 'tag' | 'family' | 'none';
  rows: { index: number; text: string; opinions: Opinion[]; differ: boolean }[];
  hasPins: boolean;
}

function basisOf(layers: readonly [Layer, Layer]): SideBySide['basis'] {
  if (layers.some(({ model }) => model?.info.induced)) return 'none';
  const [a, b] = [layers[0].tagSet, layers[1].tagSet];
  const shared = a.labels.filter((label) => b.labels.includes(label)).length;
  if (shared > Math.min(a.labels.length, b.labels.length) / 2) return 'tag';
  return a.title === 'Parts of speech' && b.title === a.title ? 'family' : 'none';
}

/** Each model's own opinion: pins are left out. Undefined if one lacks the columns that it reads. */
export function sideBySide(
  sentence: PlacedSentence,
  layers: readonly [Layer, Layer],
  cursor: number,
): SideBySide | undefined {
  const taggings = layers.map((layer) => tagSentence({ ...sentence, pins: undefined }, layer));
  if (taggings.some(({ confidence }) => !confidence)) return undefined;
  const basis = basisOf(layers);
  const rows = pageOf(sentence, cursor).page.map((index) => {
    const opinions = taggings.map(({ tags, confidence }, side) => {
      const tag = tags[index]!;
      return { tag, name: layers[side]!.tagSet.nameOf(tag), p: confidence![index]! };
    });
    const [a, b] = opinions.map(({ tag }, side) =>
      basis === 'tag' ? tag : coarse(layers[side]!, tag),
    );
    return {
      index,
      text: sentence.tokens[index]!.text,
      opinions,
      differ: basis !== 'none' && a !== b,
    };
  });
  const hasPins = !!sentence.pins?.get(layers[0].id)?.some((pin) => pin !== undefined);
  return { names: layers.map(({ name }) => name), basis, rows, hasPins };
}

/** Penn tags call most auxiliaries verbs, and most subordinators prepositions. */
function coarse({ tagSet }: Layer, tag: string): string | undefined {
  if (tag === 'SCONJ') return 'adposition';
  const family = tagSet.familyOf(tag);
  return family === 'auxiliary' ? 'verb' : family;
}
