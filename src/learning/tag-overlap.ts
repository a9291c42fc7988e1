import type { Sentence } from '../corpus/sentence';
import { OUTSIDE } from '../document/iob';

const TAGS_SHOWN = 5;

export function tagsIn(sentences: readonly Sentence[]): string[] {
  const tags: string[] = [];
  for (const { tokens } of sentences)
    for (const { tag } of tokens) if (tag !== undefined) tags.push(tag);
  return tags;
}

/** O says nothing of which entities are meant. */
function tellingTags(sentences: readonly Sentence[], known: readonly string[]): string[] {
  return tagsIn(sentences).filter((tag) => tag !== OUTSIDE || !known.includes(OUTSIDE));
}

/** The share of the sentences' tags that are among the known ones. */
export function overlapOf(sentences: readonly Sentence[], known: readonly string[]): number {
  const [tags, set] = [tellingTags(sentences, known), new Set(known)];
  return tags.filter((tag) => set.has(tag)).length / Math.max(1, tags.length);
}

/** Where most of the sentences' tags are unknown: their share, and a few tags of each side. */
export function mismatchOf(
  sentences: readonly Sentence[],
  known: readonly string[],
): { overlap: number; theirs: string; known: string } | undefined {
  const [tags, overlap] = [tellingTags(sentences, known), overlapOf(sentences, known)];
  if (tags.length === 0 || overlap >= 0.5) return undefined;
  return { overlap, theirs: someOf(tags), known: someOf(known) };
}

function someOf(tags: readonly string[]): string {
  const different = [...new Set(tags)];
  return different.slice(0, TAGS_SHOWN).join(', ') + (different.length > TAGS_SHOWN ? ', …' : '');
}
