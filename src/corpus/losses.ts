// What a format, or one tag for each word, cannot hold of a document.
import { amount } from '../base/amount';
import type { Annotation, Doc } from '../document/doc';
import { shownPieces } from './standoff';

/** For each kind of loss, the noun that it is counted by and the words that follow. */
const LEFT_OUT = {
  nested: ['nested or overlapping span', ''],
  blank: ['span', ' without a word'],
  relations: ['relation', ''],
  events: ['event', ''],
  equivalences: ['equivalence', ''],
  attributes: ['attribute', ''],
  notes: ['note', ''],
  labels: ['document label', ''],
  layers: ['annotation', ' of another layer'],
  fields: ['field', ''],
  rejected: ['rejected task', ''],
  columns: ['sentence', "' other columns"],
  tags: ['tag', ''],
  parses: ['sentence', "' trees and lemmas"],
  frames: ['predicate', "' semantic roles"],
  trees: ['dependency tree', ' whose words have changed'],
  words: ['changed word', "' other columns"],
} as const;

const CHANGED = {
  pieces: ['span', ' in pieces became a span for each piece'],
  replaced: [
    'earlier annotation',
    ' went with the spans that the model replaced, such as links and nested spans',
  ],
  untagged: ['untagged word', ' will read as outside every span'],
} as const;

export type Loss = keyof typeof LEFT_OUT | keyof typeof CHANGED;
export type Losses = Partial<Record<Loss, number>>;

export function lose(losses: Losses, kind: Loss, count = 1): void {
  if (count > 0) losses[kind] = (losses[kind] ?? 0) + count;
}

export function addLosses(total: Losses, more: Losses = {}): void {
  for (const [kind, count] of Object.entries(more)) lose(total, kind as Loss, count);
}

/** The message on what was left out. `holder` is what could not hold it. */
export function describeLost(losses: Losses, holder: string): string | undefined {
  const listed = (names: Partial<Record<Loss, readonly [string, string]>>) =>
    Object.entries(names).flatMap(([kind, [noun, rest]]) => {
      const count = losses[kind as Loss];
      return count ? amount(count, noun) + (count > 1 ? rest : rest.replace(/^'/, "'s")) : [];
    });
  const leftOut = listed(LEFT_OUT);
  const sentences = [
    ...(leftOut.length > 0
      ? [`Left out, since ${holder} cannot hold them: ${leftOut.join(', ')}`]
      : []),
    ...listed(CHANGED),
  ];
  return sentences.map((sentence) => `${sentence}.`).join(' ') || undefined;
}

export const describeBeyondTags = (losses: Losses = {}): string | undefined =>
  describeLost(losses, 'a tag for each word');

const LINKS: Record<string, Loss> = { trigger: 'events', member: 'equivalences' };
const KINDS: Record<string, Loss> = { attribute: 'attributes', note: 'notes', label: 'labels' };

/** What an annotation is counted as where it is lost. Undefined for those that mark the text. */
export function kindOf({ kind, layer, ends }: Annotation): Loss | undefined {
  if (layer) return 'layers';
  return kind === 'link' ? (LINKS[ends![0]?.role ?? ''] ?? 'relations') : KINDS[kind];
}

/** The annotations that pass the test, and whose ends all stay. The others are counted. */
export function keptOf(
  annotations: readonly Annotation[],
  isKept: (annotation: Annotation) => boolean,
  losses: Losses,
): readonly Annotation[] {
  const dropped = new Set(annotations.filter((annotation) => !isKept(annotation)));
  if (dropped.size === 0) return annotations;
  const dependents = new Map<string, Annotation[]>();
  for (const annotation of annotations)
    for (const { id } of annotation.ends ?? [])
      if (!dependents.get(id)?.push(annotation)) dependents.set(id, [annotation]);
  // A set's loop also reaches what is added on the way.
  for (const annotation of dropped) {
    for (const dependent of dependents.get(annotation.id) ?? []) dropped.add(dependent);
    const kind = kindOf(annotation);
    if (kind) lose(losses, kind);
  }
  return annotations.filter((annotation) => !dropped.has(annotation));
}

/** Counts the annotations that a tag for each word cannot hold. */
export function countBeyondTags(
  { text, annotations }: Pick<Doc, 'text' | 'annotations'>,
  losses: Losses,
): void {
  const shown = new Set(shownPieces(text, annotations).map(({ annotation }) => annotation));
  for (const annotation of annotations) {
    const [kind, { at = [] }] = [kindOf(annotation), annotation];
    if (kind) lose(losses, kind);
    else if (annotation.kind !== 'span') continue;
    else if (shown.has(annotation)) lose(losses, 'pieces', Number(at.length > 1));
    else
      lose(losses, at.some(({ start, end }) => text.slice(start, end).trim()) ? 'nested' : 'blank');
  }
}
