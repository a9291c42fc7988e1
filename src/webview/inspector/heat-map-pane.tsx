import { useRef, useState } from 'preact/hooks';
import { type HeatMap, type HeatMapRow, likelyTags } from '../../views/heat-map';
import { shortTag } from '../../views/morphology';
import { Segments } from '../shared/segments';
import { heatMapSvg } from './heat-map-picture';
import { HeatMapTable } from './heat-map-table';
import { type PaneProps, useWindowWidth } from './pane';

type Layout = 'ranked' | 'likely' | 'all';

/** Pixels. */
const [NARROWEST, ROOMY, WIDEST, TAG_LETTER, WORD_LETTER, MARGINS] = [26, 34, 120, 6.8, 7.5, 52];
const MOST_RANKED = 5;

/** The best path's tag, then the token's other likely ones. */
function rankedTags(map: HeatMap, row: HeatMapRow): number[] {
  const others = likelyTags({ ...map, rows: [row] }).filter((tag) => tag !== row.best);
  return [row.best, ...others.sort((a, b) => row.marginals[b]! - row.marginals[a]!)].slice(
    0,
    MOST_RANKED,
  );
}

/** Adds to the tags that a place has shown: after a correction no cell slides from under the mouse. */
function useKeptTags({ tags }: HeatMap) {
  const kept = useRef(new Map<number | 'columns', Set<string>>()).current;
  const indices = new Map(tags.map(({ tag }, index) => [tag, index]));
  return (place: number | 'columns', wanted: number[]): number[] => {
    const names = new Set([...(kept.get(place) ?? []), ...wanted.map((tag) => tags[tag]!.tag)]);
    kept.set(place, names);
    return [...names].flatMap((name) => indices.get(name) ?? []);
  };
}

export function HeatMapPane({ map, ...props }: PaneProps & { map: HeatMap }) {
  const { tags, rows, tokenCount } = map;
  const { unit, sentenceKey } = props.view;
  const [pinsMade, setPinsMade] = useState(0);
  function onPin(index: number, tag: string) {
    const isChange = rows.some((row) => row.index === index && row.written !== tag);
    if (isChange) setPinsMade(pinsMade + 1);
    props.send({ type: 'setTag', sentenceKey, index, tag });
  }
  function undo() {
    setPinsMade(pinsMade - 1);
    props.send({ type: 'undo' });
  }
  const [chosen, choose] = useState<Layout>();
  const keep = useKeptTags(map);
  const likely = keep('columns', likelyTags(map)).sort((a, b) => a - b);
  const shown = chosen === 'all' ? [...tags.keys()] : likely;

  const panel = useWindowWidth();
  const longestWord = WORD_LETTER * Math.max(...rows.map(({ text }) => text.length));
  const wordWidth = Math.min(longestWord, panel * (unit === 'line' ? 0.4 : 0.25));
  const room = panel - wordWidth - MARGINS;
  // A matrix that has to be scrolled sideways hides the best path, so rows list their own tags.
  const fitting = useRef(likely.length).current * NARROWEST <= room ? 'likely' : 'ranked';
  const layout = chosen ?? fitting;
  const isRanked = layout === 'ranked';
  const cells = rows.map((row) => (isRanked ? keep(row.index, rankedTags(map, row)) : shown));
  const tagWidth = TAG_LETTER * Math.max(...shown.map((tag) => shortTag(tags[tag]!.tag).length));
  const wanted = Math.min(WIDEST, Math.max(ROOMY, tagWidth + (isRanked ? 44 : 6)));
  const cellWidth = Math.floor(
    isRanked ? wanted : Math.max(NARROWEST, Math.min(wanted, room / shown.length)),
  );

  return (
    <>
      <HeatMapTable
        {...props}
        {...{ map, cells, cellWidth, wordWidth, onPin }}
        heads={isRanked ? undefined : cellWidth < tagWidth - 2 ? 'upright' : 'level'}
        namesBest={!isRanked && cellWidth * shown.length > room}
      />
      <footer>
        <p class="note">
          Chances in percent; the line is the best path.{' '}
          {rows.some(({ written }) => written)
            ? ' A dot marks the file’s tag. Click a cell, or press Enter, to write its tag there.'
            : unit === 'token' &&
              ' Click a cell, or press Enter, to pin its tag, and again to remove the pin.'}
          {rows.length < tokenCount &&
            ` These are ${rows.length} of ${tokenCount} ${unit}s; move the cursor to see others.`}
        </p>
        <div class="row spread">
          <Segments<Layout>
            label="Which tags are shown"
            choices={[
              ['ranked', 'Ranked'],
              ['likely', 'Likely tags'],
              ['all', `All ${tags.length}`],
            ]}
            chosen={layout}
            onChoose={choose}
          />
          {pinsMade > 0 && rows.some(({ pin }) => pin) && (
            <button class="link" onClick={undo}>
              Undo
            </button>
          )}
          <button
            class="button"
            onClick={() => props.send({ type: 'save', svg: heatMapSvg(map, shown) })}
          >
            Save…
          </button>
        </div>
      </footer>
    </>
  );
}
