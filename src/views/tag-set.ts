import { areFeatures } from '../corpus/feats';
import type { ModelInfo } from '../models/model';
import { brownNames } from './brown-names';
import { assignColors, type TagColor } from './colors';
import { leadingFeature, plainFeatures, shortFeatures } from './morphology';
import { ENTITY_TYPES, type Family, type Glossary, PARTS_OF_SPEECH } from './tag-names';

/** A tag set as the user sees it. A label is a tag, or for spans a tag without its B- or I-. */
export interface TagSet {
  readonly kind: 'words' | 'spans' | 'lines';
  /** What the tags are, such as "Parts of speech". */
  readonly title: string;
  /** Whether the spans are phrases that cover most words, and not entities. */
  readonly isChunks: boolean;
  /** Whether the tags are morphological features, which show beside a part of speech. */
  readonly isFeatures: boolean;
  readonly labels: readonly string[];
  familyOf(label: string): Family | undefined;
  colorOf(label: string): TagColor;
  /** A label as it stands beside a word. */
  shortOf(label: string): string;
  /** The plain name of a tag or label, where one is known. */
  nameOf(tag: string): string | undefined;
}

/**
 * Tags get treebank names only if this share is familiar, since a user's stray IN or X may mean
 * something else.
 */
const FAMILIAR_SHARE = 0.75;
const PLAIN: TagColor = { family: 'other' };
const NO_NAMES: Glossary = new Map();

const typeOf = (tag: string) => tag.replace(/^[BI]-/, '');

function vocabularyOf({ tags, scheme, unit }: Pick<ModelInfo, 'tags' | 'scheme' | 'unit'>) {
  if (unit === 'line') return { kind: 'lines', title: 'Line tags', glossary: NO_NAMES } as const;
  if (scheme === 'iob2') {
    const title = tags.includes('B-NP') ? 'Chunks' : 'Entities';
    return { kind: 'spans', title, glossary: ENTITY_TYPES } as const;
  }
  const glossary = brownNames(tags) ?? PARTS_OF_SPEECH;
  const familiar = tags.filter((tag) => glossary.has(tag)).length;
  return familiar > 0 && familiar >= FAMILIAR_SHARE * tags.length
    ? ({ kind: 'words', title: 'Parts of speech', glossary } as const)
    : ({ kind: 'words', title: 'Word tags', glossary: NO_NAMES } as const);
}

/** Two tag sets with the same job cannot show together. */
export const haveSameJob = (a: TagSet, b: TagSet): boolean =>
  a.kind === b.kind && a.isFeatures === b.isFeatures;

function describeFeatures(labels: readonly string[]): TagSet {
  const leading = [...new Set(labels.flatMap((label) => leadingFeature(label) ?? []))];
  const colors = assignColors(leading, () => undefined);
  return {
    kind: 'words',
    title: 'Morphology',
    isChunks: false,
    isFeatures: true,
    labels,
    familyOf: () => undefined,
    colorOf: (label) => colors.get(leadingFeature(label) ?? '') ?? PLAIN,
    shortOf: shortFeatures,
    nameOf: plainFeatures,
  };
}

export function describeTagSet(info: Pick<ModelInfo, 'tags' | 'scheme' | 'unit'>): TagSet {
  if (info.unit === 'token' && areFeatures(info.tags)) return describeFeatures(info.tags);
  const { kind, title, glossary } = vocabularyOf(info);
  const isChunks = title === 'Chunks';
  const labels =
    kind === 'spans' ? [...new Set(info.tags.filter((tag) => tag !== 'O').map(typeOf))] : info.tags;
  const familyOf = (label: string) => glossary.get(label)?.family;
  const colors = assignColors(labels, familyOf);

  function nameOf(tag: string): string | undefined {
    if (kind !== 'spans' || labels.includes(tag)) return glossary.get(tag)?.name;
    if (tag === 'O') return isChunks ? 'outside any chunk' : 'not an entity';
    const type = glossary.get(typeOf(tag))?.name ?? typeOf(tag);
    return `${type}, ${tag.startsWith('B-') ? 'first' : 'later'} word`;
  }

  const colorOf = (label: string): TagColor => colors.get(label) ?? PLAIN;
  const shortOf = (label: string) => label;
  return { kind, title, isChunks, isFeatures: false, labels, familyOf, colorOf, shortOf, nameOf };
}
