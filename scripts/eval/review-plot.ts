import { range } from '../../src/base/numbers';

interface Point {
  tokens: number;
  score: number;
}
export type Curve = Point[];

export interface Panel {
  title: string;
  random: Curve;
  /** The queue, with every token of its sentences checked, and with only their doubts. */
  sentences: Curve;
  doubts: Curve;
}

const [WIDTH, HEIGHT] = [420, 310];
const [LEFT, RIGHT, TOP, BOTTOM] = [46, 396, 44, 256];

// The picture brings its own ground, so it reads on a page of either theme.
const STYLE = `
  svg { --ground: #fff; --ink: #1f2328; --grid: #d8dee4; --sentences: #0969da; --doubts: #8250df; --random: #9a6700; }
  @media (prefers-color-scheme: dark) {
    svg { --ground: #0d1117; --ink: #e6edf3; --grid: #30363d; --sentences: #58a6ff; --doubts: #d2a8ff; --random: #d29922; }
  }
  text { font: 12px system-ui, sans-serif; fill: var(--ink); }
  .title { font-size: 14px; font-weight: 600; }
  .ground { fill: var(--ground); }
  path { fill: none; stroke-linejoin: round; }
  .grid { stroke: var(--grid); }
  .goal { stroke: var(--ink); stroke-width: 0.75; }
  .sentences { stroke: var(--sentences); stroke-width: 2.5; }
  .doubts { stroke: var(--doubts); stroke-width: 3; stroke-dasharray: 0.1 5; stroke-linecap: round; }
  .random { stroke: var(--random); stroke-width: 2.5; stroke-dasharray: 7 4; }
`;

export function plotReview(panels: readonly Panel[]): string {
  const width = WIDTH * panels.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${HEIGHT}" width="${width}" height="${HEIGHT}" role="img">`,
    '<title>Score by tokens checked, for the review queue and for random order</title>',
    `<style>${STYLE}</style>`,
    `<rect class="ground" width="${width}" height="${HEIGHT}" rx="6"/>`,
    ...panels.flatMap((panel, index) => [
      `<g transform="translate(${index * WIDTH})">`,
      ...drawPanel(panel),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n');
}

/** Round values that take in `low` and `high`. */
function ticksFor(low: number, high: number): number[] {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = unit * [1, 2, 5, 10].find((factor) => (high - low) / (unit * factor) <= 6)!;
  const first = Math.floor(low / step);
  return range(Math.ceil(high / step) - first + 1).map((index) => (first + index) * step);
}

function drawPanel({ title, random, sentences, doubts }: Panel): string[] {
  const goal = random.at(-1)!;
  const scores = [...random, ...sentences, ...doubts].map(({ score }) => 100 * score);
  const yTicks = ticksFor(Math.min(...scores), Math.max(...scores));
  const xTicks = ticksFor(0, goal.tokens).filter((tick) => tick <= goal.tokens);
  const [lowest, highest] = [yTicks[0]!, yTicks.at(-1)!];
  const x = (tokens: number) => Math.round(LEFT + ((RIGHT - LEFT) * tokens) / goal.tokens);
  const y = (score: number) =>
    Math.round(10 * (BOTTOM - ((BOTTOM - TOP) * (100 * score - lowest)) / (highest - lowest))) / 10;
  const text = (atX: number, atY: number, anchor: string, words: string | number) =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}">${words}</text>`;
  const rule = (kind: string, atY: number, from = LEFT, to = RIGHT) =>
    `<path class="${kind}" d="M${from} ${atY}H${to}"/>`;
  const line = (kind: string, curve: Curve) =>
    `<path class="${kind}" d="M${curve.map(({ tokens, score }) => `${x(tokens)} ${y(score)}`).join('L')}"/>`;
  const key = (kind: string, atY: number, words: string) =>
    rule(kind, atY, RIGHT - 190, RIGHT - 160) + text(RIGHT - 152, atY + 4, 'start', words);
  return [
    `<text class="title" x="${LEFT}" y="26">${title}, %</text>`,
    ...yTicks.map(
      (tick) => rule('grid', y(tick / 100)) + text(LEFT - 8, y(tick / 100) + 4, 'end', tick),
    ),
    ...xTicks.map((tick) => text(x(tick), BOTTOM + 18, 'middle', tick.toLocaleString('en-US'))),
    text((LEFT + RIGHT) / 2, BOTTOM + 40, 'middle', 'Tokens checked'),
    rule('goal', y(goal.score)),
    line('random', random),
    line('sentences', sentences),
    line('doubts', doubts),
    `<rect class="ground" x="${RIGHT - 198}" y="${BOTTOM - 74}" width="198" height="72"/>`,
    key('doubts', BOTTOM - 63, 'Queue, doubts only'),
    key('sentences', BOTTOM - 46, 'Queue, whole sentences'),
    key('random', BOTTOM - 29, 'Random order'),
    key('goal', BOTTOM - 12, 'Random at half'),
  ];
}
