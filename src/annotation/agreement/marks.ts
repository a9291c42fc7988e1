// Agreement on what tags cannot say: all spans, however they nest, and relations.
import { groupedBy } from '../../base/grouped-by';
import { sum } from '../../base/numbers';
import { withoutSpace } from '../store/entry';
import type { Annotated, Pair } from './pairs';

export interface LabelAgreement {
  label: string;
  f1: number;
  counts: [number, number];
}

/** Keys spans and relations by letters, since the two sides may cut their words differently. */
function keyedOf({ words, marks }: Annotated) {
  const lettersTo = (word: number) =>
    sum(words.slice(0, word).map(({ text }) => withoutSpace(text).length));
  const spans = marks!.spans.map(({ start, end, type: label }) => ({
    label,
    key: `${lettersTo(start)} ${lettersTo(end)} ${label}`,
  }));
  const relations = marks!.relations.map(({ from, to, label }) => ({
    label,
    key: JSON.stringify([spans[from]!.key, spans[to]!.key]),
  }));
  return { spans, relations };
}

/** Agreement by label, in the sentences that both sides have finished, and cut alike. */
export function agreementOn(kind: 'spans' | 'relations', pairs: readonly Pair[]): LabelAgreement[] {
  const isJudged = ({ words, marks }: Annotated) => marks && words.every(({ tag }) => tag);
  const all = pairs
    .filter((pair) => pair.every(isJudged))
    .flatMap((pair, at) =>
      pair.flatMap((each, side) =>
        keyedOf(each)[kind].map(({ label, key }) => ({ label, side, key: `${at} ${key}` })),
      ),
    );
  return [...groupedBy(all, ({ label }) => label)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([label, own]) => {
      const [a, b] = [0, 1].map(
        (side) => new Set(own.flatMap((each) => (each.side === side ? each.key : []))),
      ) as [Set<string>, Set<string>];
      const same = [...a].filter((key) => b.has(key)).length;
      return { label, f1: (2 * same) / (a.size + b.size), counts: [a.size, b.size] };
    });
}
