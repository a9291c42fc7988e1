import { Fragment } from 'preact';
import { amount } from '../../base/amount';
import type { Content } from '../../views/inspector-messages';
import type { SideBySide } from '../../views/inspector/side-by-side';
import { formatPercent } from '../../views/percent';
import { shortTag } from '../../views/morphology';
import { gridOf } from '../shared/grid';
import { type PaneProps, useReveal } from './pane';

function summaryOf({ basis, rows, hasPins }: SideBySide, unit: string): string {
  const count = rows.filter(({ differ }) => differ).length;
  const all = amount(rows.length, unit);
  const verdict =
    basis === 'none'
      ? 'Their tag sets are unrelated, so nothing is marked.'
      : count === 0
        ? `They agree on all ${all}.`
        : `They disagree on ${count} of ${all}, marked ≠.`;
  const byFamily =
    basis === 'family' ? ' Their tag sets differ, so word classes are compared.' : '';
  return verdict + byFamily + (hasPins ? ' Your pins are left out here.' : '');
}

function Opinions({ result, view: { cursor, unit }, send }: PaneProps & { result: SideBySide }) {
  const { names, rows } = result;
  useReveal('.opinions [aria-current=true]', [cursor]);
  const grid = gridOf({
    sizes: rows.map(() => 1),
    at: [rows.findIndex(({ index }) => index === cursor), 0],
    onMove: ([row]) => send({ type: 'selectToken', index: rows[row]!.index }),
  });
  return (
    <>
      <p class="note" aria-live="polite">
        {summaryOf(result, unit)}
      </p>
      <div class="scroller">
        <table
          class="opinions"
          role="grid"
          aria-label="The tags of both models"
          {...grid.container}
        >
          <thead>
            <tr>
              <td />
              <th scope="col">{names[0]}</th>
              <td />
              <th scope="col">{names[1]}</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ index, text, opinions, differ }, row) => (
              <tr
                key={index}
                class={differ ? 'differ' : undefined}
                aria-current={index === cursor}
                {...grid.cell(row, 0)}
              >
                <th scope="row" title={text}>
                  {text}
                </th>
                {opinions.map(({ tag, name, p }, side) => (
                  <Fragment key={side}>
                    {side > 0 && (
                      <td class="mark" aria-label={differ ? 'disagrees with' : undefined}>
                        {differ && '≠'}
                      </td>
                    )}
                    <td title={name}>
                      {shortTag(tag)} <small>{formatPercent(p)}</small>
                    </td>
                  </Fragment>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

export function ComparePane({
  content: { others, otherId, result },
  ...props
}: PaneProps & { content: Extract<Content, { kind: 'compare' }> }) {
  const isAmbiguous = (name: string) => others.filter((other) => other.name === name).length > 1;
  return (
    <>
      <label>
        <span class="whole">Compare with</span>
        <select
          value={otherId}
          onChange={({ currentTarget }) =>
            props.send({ type: 'choose', choices: { otherId: currentTarget.value } })
          }
        >
          {others.map(({ id, name }) => (
            <option key={id} value={id}>
              {isAmbiguous(name) ? id : name}
            </option>
          ))}
        </select>
      </label>
      {typeof result === 'string' ? (
        <p class="advice">{result}</p>
      ) : (
        <Opinions {...props} result={result} />
      )}
    </>
  );
}
