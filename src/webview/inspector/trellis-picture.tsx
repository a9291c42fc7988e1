import { shortened } from '../../base/shortened';
import { directionOf } from '../../views/direction';
import { formatExp, formatLog } from '../../views/inspector/numbers';
import type { TrellisNode, TrellisView } from '../../views/inspector/trellis-view';
import { formatPercent } from '../../views/percent';
import { shortTag } from '../../views/morphology';
import { type Cell, gridOf } from '../shared/grid';
import { captionOf, useWindowWidth } from './pane';
import { PIN_PATH } from './pin';

interface Props {
  trellis: TrellisView;
  /** The path to draw, by rank. */
  rank: number;
  cursor: number;
  /** The chosen cell: a column, and a node in it. */
  chosen: Cell | undefined;
  /** While stepping, cells that the recurrence has not reached are blank. */
  isKnown: (cell: Cell) => boolean;
  onChoose: (cell: Cell) => void;
  onSelectToken: (index: number) => void;
}

/** Pixels. */
const [HEIGHT, LETTER, MARGIN, HEAD] = [32, 6.6, 6, 26];
const LEAST_DRAWN_EDGE = 0.001;

function valueText({ measure, normalisation }: TrellisView, node: TrellisNode): string {
  if (measure === 'marginal') return formatPercent(Math.exp(node.marginal));
  return normalisation === 'global' ? formatLog(node[measure], 2) : formatExp(node[measure], 4);
}

/** Runs across where the sentence fits the panel and reads from the left, and otherwise down. */
function layoutOf({ columns }: TrellisView, room: number) {
  const longest = (texts: string[]) => Math.max(...texts.map((text) => text.length));
  const labels = columns.flatMap(({ nodes }) => nodes.map(({ label }) => shortTag(label)));
  const width = Math.max(62, Math.min(10 + LETTER * longest(labels), 150, (room - 84) / 3 - 4));
  const lanes = Math.max(...columns.map(({ nodes }) => nodes.length));
  const isTurned = columns.some(({ text }) => directionOf(text) === 'rtl');
  const isAcross = !isTurned && columns.length * (width + 26) <= room;
  const along = isAcross ? Math.min(width + 70, room / columns.length) : HEIGHT + 22;
  const wanted = 24 + 7.5 * Math.min(30, longest(columns.map(({ text }) => text)));
  const head = isAcross ? HEAD : Math.min(wanted, Math.max(84, room - lanes * (width + 6)));
  const aside = isAcross
    ? HEIGHT + 22
    : Math.max(width + 4, Math.min(width + 28, (room - head) / lanes));
  // The odd crowded column may run out of sight, but does not push the others after it.
  const inSight = isAcross ? lanes : Math.min(lanes, Math.floor((room - head) / aside + 0.01));
  const centreOf = ([column, node]: Cell): [number, number] => {
    const lane =
      head + (node + 0.5 + Math.max(0, inSight - columns[column]!.nodes.length) / 2) * aside;
    return isAcross ? [(column + 0.5) * along, lane] : [lane, (column + 0.5) * along];
  };
  const curveOf = (column: number, from: number, to: number): string => {
    const [[x1, y1], [x2, y2]] = [centreOf([column - 1, from]), centreOf([column, to])];
    const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
    return isAcross
      ? `M${x1 + width / 2} ${y1}C${x} ${y1} ${x} ${y2} ${x2 - width / 2} ${y2}`
      : `M${x1} ${y1 + HEIGHT / 2}C${x1} ${y + 4} ${x2} ${y - 4} ${x2} ${y2 - HEIGHT / 2}`;
  };
  const size = [columns.length * along, head + lanes * aside].map(Math.floor);
  const letters = Math.floor((isAcross ? along - 12 : head - 20) / 7.2);
  return {
    isAcross,
    width,
    along,
    head,
    letters,
    centreOf,
    curveOf,
    size: isAcross ? size : size.reverse(),
  };
}

export function TrellisPicture({
  trellis,
  rank,
  cursor,
  chosen,
  isKnown,
  onChoose,
  onSelectToken,
}: Props) {
  const { columns, measure } = trellis;
  const { isAcross, width, along, head, letters, centreOf, curveOf, size } = layoutOf(
    trellis,
    useWindowWidth() - 40,
  );
  const route = trellis.paths[rank]?.nodes ?? [];
  const current = Math.max(
    0,
    columns.findIndex(({ index }) => index === cursor),
  );
  const grid = gridOf({
    sizes: columns.map(({ nodes }) => nodes.length),
    at: chosen ?? [current, route[current] ?? 0],
    onMove: onChoose,
    transposed: isAcross,
  });
  const isWorking = !!chosen && measure !== 'marginal';
  const terms = isWorking ? columns[chosen[0]]!.nodes[chosen[1]]!.working.terms : [];

  function nodeOf(node: TrellisNode, cell: Cell) {
    const [column, at] = cell;
    const isChosen = chosen?.[0] === column && chosen[1] === at;
    const isOnRoute = route[column] === at;
    const value = isKnown(cell) ? valueText(trellis, node) : '';
    const label = `${columns[column]!.text}: ${node.label}, ${measure} ${value || 'not reached'}${isOnRoute ? `, on path ${rank + 1}` : ''}`;
    const box = { x: -width / 2, y: -HEIGHT / 2, width, height: HEIGHT, rx: 6 };
    return (
      <g
        key={at}
        class={isOnRoute && !isWorking ? 'node on-route' : 'node'}
        transform={`translate(${centreOf(cell).join(' ')})`}
        role="button"

        aria-pressed={isChosen}
        {...grid.cell(column, at)}
      >
        <title>{label}</title>
        <rect class="box" style={{ '--p': value ? Math.exp(node.marginal) : 0 }} {...box} />
        <text class="tag" y={-3} text-anchor="middle">
          {shortened(shortTag(node.label), Math.floor(width / 6))}
        </text>
        <text y={10} text-anchor="middle">
          {value}
        </text>
      </g>
    );
  }

  return (
    <svg
      class={isWorking ? 'trellis working' : 'trellis'}
      width={size[0]}
      height={size[1]}
      role="group"
      aria-label="Trellis"
      {...grid.container}
    >
      {columns.map(({ edges }, column) =>
        edges.map(({ from, to, p }) => (
          <path
            key={`${column} ${from} ${to}`}
            class={p < LEAST_DRAWN_EDGE ? 'edge faint' : 'edge'}
            style={{ '--p': p }}
            d={curveOf(column, from, to)}
          >
            <title>{`${columns[column - 1]!.nodes[from]!.label} → ${columns[column]!.nodes[to]!.label}: ${formatPercent(p)}`}</title>
          </path>
        )),
      )}
      {!isWorking &&
        route.map((to, column) => {
          const from = route[column - 1] ?? -1;
          return (
            from >= 0 &&
            to >= 0 && <path key={column} class="route" d={curveOf(column, from, to)} />
          );
        })}
      {chosen &&
        terms.map(({ node }, order) => {
          if (node < 0) return null;
          const [column, at] = chosen;
          const d =
            measure === 'backward' ? curveOf(column + 1, at, node) : curveOf(column, node, at);
          return (
            <path
              key={order}
              class={measure === 'viterbi' && order > 0 ? 'route lost' : 'route'}
              d={d}
            />
          );
        })}
      {columns.map(({ index, text, isPinned, nodes }, column) => {
        const middle = (column + 0.5) * along;
        const [x, y] = isAcross ? [middle, head - 8] : [head - MARGIN, middle + 4];
        return (
          <g key={column} data-token={index} aria-current={index === cursor}>
            <text
              class={index === undefined ? 'word edge-word' : 'word'}
              x={x}
              y={y}
              text-anchor={isAcross ? 'middle' : 'end'}
              onClick={() => index !== undefined && onSelectToken(index)}
            >
              {captionOf(text, letters)}
            </text>
            {nodes.map((node, at) => nodeOf(node, [column, at]))}
            {isPinned && (
              <path
                class="pin"
                d={PIN_PATH}
                transform={`translate(${centreOf([column, 0])[0] - width / 2 + 2} ${centreOf([column, 0])[1] - HEIGHT / 2 + 3})`}
              >
                <title>Pinned</title>
              </path>
            )}
          </g>
        );
      })}
    </svg>
  );
}
