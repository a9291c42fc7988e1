import type { Evaluation } from '../../models/report';

/** The rows and columns of a confusion matrix: the `most` tags that take part in most mistakes. */
export function confusedTags(
  { confusions, tags, manyToOne }: Evaluation,
  most: number,
): { gold: string[]; predicted: string[]; isCut: boolean } {
  const top = (...sides: ('gold' | 'predicted')[]): string[] => {
    const counts = new Map<string, number>();
    for (const confusion of confusions) {
      for (const tag of sides.map((side) => confusion[side]))
        counts.set(tag, (counts.get(tag) ?? 0) + confusion.count);
    }
    return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  };
  // Induced tags have names of their own, so the rows and the columns differ.
  const all = manyToOne === undefined ? top('gold', 'predicted') : undefined;
  const [gold, predicted] = [all ?? top('gold'), all ?? top('predicted')];
  const byFrequency = (chosen: string[]) =>
    tags.map(({ tag }) => tag).filter((tag) => chosen.includes(tag));
  return {
    gold: byFrequency(gold.slice(0, most)),
    predicted: byFrequency(predicted.slice(0, most)),
    isCut: Math.max(gold.length, predicted.length) > most,
  };
}
