import { useRef, useState } from 'preact/hooks';
import { type HeatMap, likelyTags } from '../../views/heat-map';
import { heatMapSvg } from './heat-map-picture';
import { HeatMapTable } from './heat-map-table';
import type { PaneProps } from './pane';

export function HeatMapPane({ map, ...props }: PaneProps & { map: HeatMap }) {
  const { tags, rows, tokenCount } = map;
  const { unit } = props.view;
  const [allTags, setAllTags] = useState(false);
  // A correction makes some tags unlikely, but their columns must not slide from under the mouse.
  const seen = useRef(new Set<string>()).current;
  for (const tag of likelyTags(map)) seen.add(tags[tag]!.tag);
  const columns = [...tags.keys()].filter((tag) => allTags || seen.has(tags[tag]!.tag));
  return (
    <>
      <HeatMapTable {...props} map={map} columns={columns} />
      <footer>
        <p class="note">
          Each cell is the chance of a tag, in percent, and the line is the best path. Click a cell,
          or press Enter on it, to pin that tag.
          {rows.length < tokenCount &&
            ` These are ${rows.length} of ${tokenCount} ${unit}s; move the cursor to see others.`}
        </p>
        <div class="row spread">
          <label>
            <input type="checkbox" checked={allTags} onChange={() => setAllTags(!allTags)} />
            All {tags.length} tags
          </label>
          <button
            class="button"
            onClick={() => props.send({ type: 'save', svg: heatMapSvg(map, columns) })}
          >
            Save…
          </button>
        </div>
      </footer>
    </>
  );
}
