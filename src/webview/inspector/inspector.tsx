import { useState } from 'preact/hooks';
import { type HeatMap, likelyTags } from '../../views/heat-map';
import type { InspectorRequest, InspectorView } from '../../views/inspector-messages';
import { HeatMapTable } from './heat-map-table';

interface Props {
  view: InspectorView;
  send: (request: InspectorRequest) => void;
}

function Legend({ map }: { map: HeatMap }) {
  return (
    <p class="legend">
      Each cell is the chance, in percent, that the token has the tag. The line through the outlined
      cells is the best path.
      {map.rows.length < map.tokenCount &&
        ` These are ${map.rows.length} of ${map.tokenCount} tokens; move the cursor to see others.`}
    </p>
  );
}

export function Inspector({ view: { layers, layerId, content }, send }: Props) {
  const [allTags, setAllTags] = useState(false);
  return (
    <main>
      <header>
        <div role="group" aria-label="Model" class="layers">
          {layers.map(({ id, name }) => (
            <button
              key={id}
              aria-pressed={id === layerId}
              onClick={() => send({ type: 'chooseLayer', layerId: id })}
            >
              {name}
            </button>
          ))}
        </div>
        {content.kind === 'sentence' && (
          <label>
            <input type="checkbox" checked={allTags} onChange={() => setAllTags(!allTags)} />
            All {content.map.tags.length} tags
          </label>
        )}
      </header>
      {content.kind === 'empty' ? (
        <p class="advice">{content.advice}</p>
      ) : (
        <>
          <HeatMapTable
            map={content.map}
            columns={allTags ? [...content.map.tags.keys()] : likelyTags(content.map)}
            cursor={content.cursor}
            onSelect={(index) => send({ type: 'selectToken', index })}
          />
          <Legend map={content.map} />
        </>
      )}
    </main>
  );
}
