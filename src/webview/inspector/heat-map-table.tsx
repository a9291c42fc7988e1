import { useEffect, useRef } from 'preact/hooks';
import type { HeatMap, HeatMapRow } from '../../views/heat-map';
import { formatPercent } from '../../views/percent';

interface Props {
  map: HeatMap;
  /** The indices of the tags to show. */
  columns: number[];
  cursor: number;
  onSelect: (index: number) => void;
}

/** Joins a cell of the best path to the next one, `shift` columns away in the row below. */
function Step({ shift }: { shift: number }) {
  return (
    <svg class="step" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
      <path d={`M0.5 0 C0.5 0.7 ${shift + 0.5} 0.3 ${shift + 0.5} 1`} />
    </svg>
  );
}

function Cell(props: { row: HeatMapRow; tag: number; name: string; shift: number | undefined }) {
  const { row, tag, name, shift } = props;
  const p = row.marginals[tag]!;
  const best = row.best === tag;
  const title = `${row.text}: ${name} ${formatPercent(p)}${best ? ', on the best path' : ''}`;
  return (
    <td class={best ? 'best' : undefined} title={title} aria-label={title}>
      <span class="cell" style={{ '--p': p }}>
        {p >= 0.005 || best ? Math.round(100 * p) : ''}
      </span>
      {best && shift !== undefined && <Step shift={shift} />}
    </td>
  );
}

export function HeatMapTable({ map: { tags, rows }, columns, cursor, onSelect }: Props) {
  const current = useRef<HTMLTableCellElement>(null);
  useEffect(() => {
    current.current?.scrollIntoView({ block: 'nearest' });
  }, [cursor, rows]);
  const longestTag = Math.max(...columns.map((t) => tags[t]!.tag.length));

  return (
    <div class="scroller">
      <table
        aria-label="Probability of each tag for each token"
        style={{ '--letters': longestTag }}
      >
        <thead>
          <tr>
            <td />
            {columns.map((t) => (
              <th key={t} scope="col" title={tags[t]!.name ?? tags[t]!.tag}>
                {tags[t]!.tag}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => {
            const next = rows[i + 1];
            const shift = next && columns.indexOf(next.best) - columns.indexOf(row.best);
            const isCurrent = row.index === cursor;
            return (
              <tr key={row.index} aria-current={isCurrent} onClick={() => onSelect(row.index)}>
                <th scope="row" ref={isCurrent ? current : undefined}>
                  <button title={row.text}>{row.text}</button>
                </th>
                {columns.map((t) => (
                  <Cell key={t} row={row} tag={t} name={tags[t]!.tag} shift={shift} />
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
