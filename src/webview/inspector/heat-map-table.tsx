import { useState } from 'preact/hooks';
import type { HeatMap, HeatMapRow } from '../../views/heat-map';
import { formatPercent } from '../../views/percent';
import { shortTag } from '../../views/morphology';
import { type Cell, gridOf } from '../shared/grid';
import { type PaneProps, useReveal } from './pane';
import { Pin } from './pin';

interface Props extends PaneProps {
  map: HeatMap;
  /** For each row, the indices of the tags to show. */
  cells: number[][];
  /** How the columns are headed. Without heads, each cell names its tag. */
  heads: 'level' | 'upright' | undefined;
  /** The best cell can be scrolled out of sight, so the word has to name its tag. */
  namesBest: boolean;
  cellWidth: number;
  wordWidth: number;
  onPin: (index: number, tag: string) => void;
}

export function cellText({ marginals, best }: HeatMapRow, tag: number): string {
  const p = marginals[tag]!;
  return p >= 0.005 || tag === best ? String(Math.round(100 * p)) : '';
}

/** Joins a cell of the best path to the next one, `shift` columns away in the row below. */
function Step({ shift }: { shift: number }) {
  return (
    <svg class="step" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
      <path d={`M0.5 0 C0.5 0.7 ${shift + 0.5} 0.3 ${shift + 0.5} 1`} />
    </svg>
  );
}

export function HeatMapTable(props: Props) {
  const { map, cells, heads, namesBest, view, send } = props;
  const { tags, rows } = map;
  const { cursor, unit } = view;
  const current = Math.max(
    0,
    rows.findIndex(({ index }) => index === cursor),
  );
  // The grid's first column is the word. Focus is on the best tag until the keys move it.
  const [focus, setFocus] = useState<{ index: number; tag: number | undefined }>();
  const focused = focus?.index === cursor ? focus.tag : rows[current]!.best;
  useReveal('[aria-current=true] [tabindex="0"]', [cursor, cells[0]!.length]);

  const moveTo = ([row, column]: Cell) => {
    const { index } = rows[row]!;
    setFocus({ index, tag: cells[row]![column - 1] });
    if (index !== cursor) send({ type: 'selectToken', index });
  };
  const grid = gridOf({
    sizes: cells.map(({ length }) => length + 1),
    at: [current, focused === undefined ? 0 : cells[current]!.indexOf(focused) + 1],
    onMove: moveTo,
    onPress([row, column]) {
      const [{ index }, tag] = [rows[row]!, cells[row]![column - 1]];
      setFocus({ index, tag });
      if (tag === undefined || unit === 'line') send({ type: 'selectToken', index });
      else props.onPin(index, tags[tag]!.tag);
    },
  });

  function cellOf(row: HeatMapRow, at: number, tag: number, column: number) {
    const [p, name, next] = [row.marginals[tag]!, tags[tag]!.tag, rows[at + 1]];
    const [isBest, isPinned] = [row.best === tag, row.pin === name];
    const state = isPinned ? ', pinned' : isBest ? ', on the best path' : '';
    const title = `${row.text}: ${name} ${formatPercent(p)}${state}${row.written === name ? ', as in the file' : ''}`;
    return (
      <td
        key={tag}
        class={isBest ? 'best' : undefined}
        title={title}

        {...grid.cell(at, column + 1)}
      >
        <span class={isPinned ? 'cell pinned' : 'cell shaded'} style={{ '--p': p }}>
          {!heads && <span class="tag">{shortTag(name)}</span>}
          {isPinned ? <Pin /> : cellText(row, tag)}
        </span>
        {isBest && <span class="unseen">{state}</span>}
        {row.written === name && <span class="written" />}
        {isBest && next && <Step shift={cells[at + 1]!.indexOf(next.best) - column} />}
      </td>
    );
  }

  return (
    <div class={`scroller heat-map of-${unit}s ${heads ?? 'ranked'}`}>
      <table
        role="grid"
        aria-label={`Probability of each tag for each ${unit}`}
        style={{
          '--column': `${props.cellWidth}px`,
          '--word': `${Math.ceil(props.wordWidth) + 8}px`,
        }}
        {...grid.container}
      >
        {heads && (
          <thead>
            <tr>
              <td />
              {cells[0]!.map((tag) => (
                <th
                  key={tag}
                  scope="col"
                  title={[tags[tag]!.tag, tags[tag]!.name].filter(Boolean).join(': ')}
                >
                  <span>{shortTag(tags[tag]!.tag)}</span>
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map((row, at) => {
            const best = tags[row.best]!.tag;
            const isForeign = row.pin !== undefined && row.pin !== best;
            return (
              <tr key={row.index} aria-current={row.index === cursor}>
                <th scope="row" title={row.text} {...grid.cell(at, 0)}>
                  <span class="word">{row.text}</span>
                  {(namesBest || isForeign) && (
                    <small>
                      {isForeign && <Pin />}
                      {shortTag(row.pin ?? best)}
                    </small>
                  )}
                </th>
                {cells[at]!.map((tag, column) => cellOf(row, at, tag, column))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
