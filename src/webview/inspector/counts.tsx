import { amount, grouped } from '../../base/amount';
import type { Counted } from '../../views/inspector/counts';
import { formatExp } from '../../views/inspector/numbers';
import { captionOf } from './pane';

const quoted = (word: string) => `“${captionOf(word, 20)}”`;

function meaningOf({ kind, outcome, given, count, total }: Counted): string {
  const [all, some] = [amount(total, 'time'), amount(count, 'time')];
  return kind === 'emission'
    ? `The corpus has ${given} ${all}, and ${some} its word is ${quoted(outcome)}.`
    : `The corpus has ${given} ${all}, and ${some} ${outcome} comes next.`;
}

function excuseFor({ outcome, standIn }: Counted): string | undefined {
  if (!standIn) return undefined;
  const factor = formatExp(standIn.score, 6);
  return {
    unseen: `${quoted(outcome)} is not in the corpus, so every tag takes ${factor} in place of 0, and the transitions decide.`,
    pinned: `${quoted(outcome)} never has this tag in the corpus. Since it is pinned, it takes ${factor} in place of 0.`,
    noPath: `An unseen pair takes ${factor} in place of 0, since no path would be left.`,
  }[standIn.cause];
}

/** Each probability of a cell's arithmetic as the two counts that it comes from. */
export function CountList({
  counted,
  isOfMarginal,
}: {
  counted: Counted[];
  isOfMarginal: boolean;
}) {
  if (counted.length === 0) return null;
  const excuses = new Set(counted.flatMap((each) => excuseFor(each) ?? []));
  const listOf = (kind: Counted['kind']) => {
    const some = counted.filter((each) => each.kind === kind);
    if (some.length === 0) return null;
    return (
      <ul aria-label={`Counts of ${kind}s`}>
        {some.map((each, at) => (
          <li key={at} title={meaningOf(each)}>
            P({kind === 'emission' ? quoted(each.outcome) : each.outcome} | {each.given}) ={' '}
            <span class="fraction">
              {grouped(each.count)} / {grouped(each.total)}
            </span>
          </li>
        ))}
      </ul>
    );
  };
  return (
    <>
      {isOfMarginal && <p class="note">The last step of forward uses these counts:</p>}
      <div class="counts">
        {listOf('transition')}
        {listOf('emission')}
      </div>
      {excuses.size > 0 && <p class="note">{[...excuses].join(' ')}</p>}
    </>
  );
}
