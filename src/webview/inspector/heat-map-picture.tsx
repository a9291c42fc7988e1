import { render } from 'preact';
import type { HeatMap } from '../../views/heat-map';
import { shortTag } from '../../views/morphology';
import { cellText } from './heat-map-table';
import { captionOf } from './pane';
import { PIN_PATH } from './pin';
import { svgFileOf } from './svg-file';

const [ROW, CELL, TOP, MARGIN, LETTER] = [30, 20, 28, 12, 7.5];

function HeatMapPicture({ map: { tags, rows }, columns }: { map: HeatMap; columns: number[] }) {
  const words = rows.map(({ text }) => captionOf(text, 40));
  const left = 2 * MARGIN + LETTER * Math.max(...words.map((word) => word.length));
  const width = Math.max(
    36,
    8 + LETTER * Math.max(...columns.map((tag) => shortTag(tags[tag]!.tag).length)),
  );
  const middleOf = (tag: number) => left + (columns.indexOf(tag) + 0.5) * width;
  return (
    <svg
      class="trellis"
      width={left + columns.length * width + MARGIN}
      height={TOP + rows.length * ROW}
    >
      {columns.map((tag) => (
        <text key={tag} x={middleOf(tag)} y={TOP - 9} text-anchor="middle">
          {shortTag(tags[tag]!.tag)}
        </text>
      ))}
      {rows.map((row, index) => {
        const [from, next] = [middleOf(row.best), rows[index + 1]];
        const to = next && middleOf(next.best);
        return (
          <g key={index} transform={`translate(0 ${TOP + index * ROW})`}>
            <text class="word" x={left - 8} y={14} text-anchor="end">
              {words[index]}
            </text>
            {to && (
              <path
                class="route"
                d={`M${from} ${CELL}C${from} ${ROW - 3} ${to} ${CELL + 3} ${to} ${ROW}`}
              />
            )}
            {columns.map((tag) => (
              <g
                key={tag}
                class={tag === row.best ? 'node on-route' : 'node'}
                transform={`translate(${middleOf(tag)})`}
              >
                <rect
                  class="box"
                  style={{ '--p': row.marginals[tag] }}
                  x={2 - width / 2}
                  width={width - 4}
                  height={CELL}
                  rx={3}
                />
                {row.pin === tags[tag]!.tag ? (
                  <path class="pin" d={PIN_PATH} transform="translate(-5 5)" />
                ) : (
                  <text y={14} text-anchor="middle">
                    {cellText(row, tag)}
                  </text>
                )}
              </g>
            ))}
          </g>
        );
      })}
    </svg>
  );
}

/** The table on screen is HTML, so its picture is drawn apart, for just long enough to copy it. */
export function heatMapSvg(map: HeatMap, columns: number[]): string {
  const holder = document.createElement('div');
  document.body.append(holder);
  render(<HeatMapPicture map={map} columns={columns} />, holder);
  const file = svgFileOf(holder.querySelector('svg')!);
  holder.remove();
  return file;
}
