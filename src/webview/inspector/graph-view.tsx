import { useMemo, useRef, useState } from 'preact/hooks';
import type { Graph, GraphLink, GraphSpan } from '../../views/inspector/graph';
import {
  BOX_HEIGHT,
  type GraphLayout,
  LABEL_SIZE,
  layOut,
  WORD_SIZE,
} from '../../views/inspector/graph-layout';
import { formatPercent } from '../../views/percent';
import { type PaneProps, useWindowWidth } from './pane';
import { colorsOf } from './reading-text';

/** The panel's padding and its scroll bar. */
const BORDERS = 44;
const [CORNER, ARROW] = [5, 3];

function measurer() {
  const context = document.createElement('canvas').getContext('2d')!;
  const { fontFamily } = getComputedStyle(document.body);
  return (text: string, size: number) => {
    context.font = `${size}px ${fontFamily}`;
    return context.measureText(text).width;
  };
}

function pathOf({ from, to, y }: GraphLayout['arcs'][number]): string {
  const bend = Math.sign(to.x - from.x) * Math.min(CORNER, Math.abs(to.x - from.x) / 2);
  const rise = from.box
    ? `M${from.x} ${from.box.y}V${y + CORNER}Q${from.x} ${y} ${from.x + bend} ${y}`
    : `M${from.x} ${y}`;
  if (!to.box) return `${rise}H${to.x}`;
  const head = `m${-ARROW} ${-ARROW - 1}l${ARROW} ${ARROW + 1}l${ARROW} ${-ARROW - 1}`;
  return `${rise}H${to.x - bend}Q${to.x} ${y} ${to.x} ${y + CORNER}V${to.box.y}${head}`;
}

/** Spans over their words, and links as arcs. Dragging one span to another links them. */
export function GraphView({
  graph,
  doubtBelow,
  send,
}: { graph: Graph; doubtBelow: number } & Pick<PaneProps, 'send'>) {
  const width = Math.max(200, useWindowWidth() - BORDERS);
  const measure = useMemo(measurer, []);
  const { words, boxes, arcs, height } = useMemo(
    () => layOut(graph, width, measure),
    [graph, width, measure],
  );
  const picture = useRef<SVGSVGElement>(null);
  const [drag, setDrag] = useState<{ box: (typeof boxes)[number]; x: number; y: number }>();
  const { kind, predicate } = graph;
  const act = ({ start, end, p, id }: GraphSpan, to?: GraphSpan) =>
    send({
      type: 'editSpan',
      kind,
      predicate,
      start,
      end,
      isConfirmed: !!id || p === 1,
      to: to && { start: to.start, end: to.end },
    });
  const classOf = ({ p = 1, isRival }: GraphLink) =>
    isRival ? 'rival' : p < doubtBelow ? 'unsure' : '';
  const pointOf = ({ clientX, clientY }: PointerEvent) => {
    const { left, top } = picture.current!.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  return (
    <svg
      ref={picture}
      class={`graph of-${kind}`}
      {...{ width, height }}
      onPointerMove={(event) => drag && setDrag({ ...drag, ...pointOf(event) })}
      onPointerUp={() => setDrag(undefined)}
      onPointerLeave={() => setDrag(undefined)}
    >
      {words.map(({ text, offset, start, end, y }, at) => (
        <text
          key={at}
          class="word"
          x={(start + end) / 2}
          y={y + WORD_SIZE - 3}
          font-size={WORD_SIZE}
          text-anchor="middle"
          onClick={() => send({ type: 'selectOffset', offset })}
        >
          {text}
        </text>
      ))}
      {arcs.map((arc, at) => (
        <path key={at} class={`arc ${classOf(arc.link)}`} d={pathOf(arc)} />
      ))}
      {arcs.map(({ link, label, source, target, start, end, y }, at) => {
        const [middle, reach] = [(start + end) / 2, measure(label, LABEL_SIZE) / 2 + 2];
        return (
          <g
            key={at}
            class={`arc-label ${classOf(link)}`}
            onClick={() => act(kind === 'tree' ? target! : source)}
          >
            <rect x={middle - reach} y={y - LABEL_SIZE / 2} width={2 * reach} height={LABEL_SIZE} />
            <text x={middle} y={y + 3} font-size={LABEL_SIZE} text-anchor="middle">
              {label}
            </text>
          </g>
        );
      })}
      {boxes.map((box, at) => {
        const { span, start, end, y } = box;
        const state = span.p < 1 ? formatPercent(span.p) : kind === 'spans' && 'confirmed';
        const name = state ? `${span.label}, ${state}` : span.label;
        return (
          <g
            key={at}
            class={`box ${span.p < 1 || kind === 'tree' ? 'suggested' : ''} ${span.p < doubtBelow ? 'doubtful' : ''}`}
            style={colorsOf(span.color, 'tint')}
            role="button"
            tabIndex={0}
            aria-label={name}
            onPointerDown={(event) => setDrag({ box, ...pointOf(event) })}
            onPointerUp={() =>
              drag && act(drag.box.span, drag.box.span === span ? undefined : span)
            }
            onKeyDown={({ key }) => key === 'Enter' && act(span)}
          >
            <title>{name}</title>
            <rect x={start} y={y} width={end - start} height={BOX_HEIGHT} rx={3} />
            <text
              x={(start + end) / 2}
              y={y + LABEL_SIZE}
              font-size={LABEL_SIZE}
              text-anchor="middle"
            >
              {box.hasLabel && span.label}
            </text>
          </g>
        );
      })}
      {drag && (
        <path
          class="arc dragged"
          d={`M${(drag.box.start + drag.box.end) / 2} ${drag.box.y}L${drag.x} ${drag.y}`}
        />
      )}
    </svg>
  );
}
