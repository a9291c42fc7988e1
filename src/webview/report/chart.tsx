interface Axis {
  title: string;
  format: (value: number) => string;
  /** The axis's ticks. By default they are round numbers that cover the points. */
  ticks?: number[];
  logarithmic?: boolean;
}

interface Props {
  x: Axis;
  y: Axis;
  points: { x: number; y: number; radius?: number; text: string }[];
  /** Draws y = x, and leaves the points unjoined. */
  diagonal?: boolean;
}

const [WIDTH, HEIGHT] = [320, 190];
const PLOT = { left: 44, right: WIDTH - 18, top: 24, bottom: HEIGHT - 36 };
const MOST_DOTS = 30;

function ticksOver(values: number[], leastStep = 0): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const rough = Math.max(leastStep, (high - low || Math.abs(high) / 10 || 1) / 4);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const last = Math.ceil(high / step - 1e-9);
  const first = Math.min(last - 1, Math.floor(low / step + 1e-9));
  return Array.from({ length: last - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(9)),
  );
}

function scaleOf(ticks: number[], from: number, to: number, logarithmic?: boolean) {
  const warp = logarithmic ? Math.log : Number;
  const [low, high] = [warp(ticks[0]!), warp(ticks.at(-1)!)];
  return (value: number) => from + ((to - from) * (warp(value) - low)) / (high - low || 1);
}

export function Chart({ x, y, points, diagonal }: Props) {
  const xTicks =
    x.ticks ??
    ticksOver(
      points.map((point) => point.x),
      1,
    );
  const yTicks =
    y.ticks ??
    ticksOver(
      points.map((point) => point.y),
      0.001,
    );
  const across = scaleOf(xTicks, PLOT.left, PLOT.right, x.logarithmic);
  const up = scaleOf(yTicks, PLOT.bottom, PLOT.top);
  const dots = points.length > MOST_DOTS ? [points[0]!, points.at(-1)!] : points;
  const label = `${y.title} by ${x.title}. ${dots.map(({ text }) => text).join('; ')}`;
  return (
    <svg class="chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
      <text x={0} y={11}>
        {y.title}
      </text>
      {yTicks.map((tick) => (
        <g key={tick} transform={`translate(0 ${up(tick)})`}>
          <line x1={PLOT.left} x2={PLOT.right} />
          <text x={PLOT.left - 7} dy="0.35em" text-anchor="end">
            {y.format(tick)}
          </text>
        </g>
      ))}
      {xTicks.map((tick) => (
        <text key={tick} x={across(tick)} y={PLOT.bottom + 16} text-anchor="middle">
          {x.format(tick)}
        </text>
      ))}
      <text x={(PLOT.left + PLOT.right) / 2} y={HEIGHT - 4} text-anchor="middle">
        {x.title}
      </text>
      {diagonal ? (
        <path class="ideal" d={`M${PLOT.left} ${PLOT.bottom}L${PLOT.right} ${PLOT.top}`} />
      ) : (
        <polyline points={points.map((point) => `${across(point.x)},${up(point.y)}`).join(' ')} />
      )}
      {dots.map((point, index) => (
        <circle key={index} cx={across(point.x)} cy={up(point.y)} r={point.radius ?? 3}>
          <title>{point.text}</title>
        </circle>
      ))}
    </svg>
  );
}
