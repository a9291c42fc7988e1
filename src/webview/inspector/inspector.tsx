import type { Tab } from '../../views/inspector-messages';
import { Segments } from '../shared/segments';
import { ComparePane } from './compare-pane';
import { DocumentPane } from './document-pane';
import { HeatMapPane } from './heat-map-pane';
import type { PaneProps } from './pane';
import { TreePane } from './tree-pane';
import { TrellisPane } from './trellis-pane';
import { WhyPane } from './why-pane';

const TABS: [Tab, string][] = [
  ['marginals', 'Heat map'],
  ['trellis', 'Trellis'],
  ['why', 'Why'],
  ['compare', 'Compare'],
  ['tree', 'Tree'],
  ['document', 'Document'],
];

function Pane(props: PaneProps) {
  const { content, sentenceKey } = props.view;
  switch (content.kind) {
    case 'empty':
      return <p class="advice">{content.advice}</p>;
    case 'marginals':
      return <HeatMapPane key={sentenceKey} {...props} map={content.map} />;
    case 'trellis':
      return <TrellisPane key={sentenceKey} {...props} trellis={content.trellis} />;
    case 'why':
      return <WhyPane {...props} explanation={content.explanation} />;
    case 'compare':
      return <ComparePane {...props} content={content} />;
    case 'tree':
      return <TreePane {...props} content={content} />;
    case 'document':
      return <DocumentPane {...props} content={content} />;
  }
}

function Tabs({ view: { choices }, send }: PaneProps) {
  const choose = (tab: Tab) => send({ type: 'choose', choices: { tab } });
  function onKeyDown({ key }: KeyboardEvent, index: number) {
    const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % TABS.length, Home: 0, End: -1 }[
      key
    ];
    if (to === undefined) return;
    const [tab] = TABS.at(to)!;
    document.getElementById(tab)?.focus();
    choose(tab);
  }
  return (
    <div role="tablist" aria-label="View">
      {TABS.map(([tab, title], index) => (
        <button
          key={tab}
          id={tab}
          role="tab"
          aria-selected={tab === choices.tab}
          tabIndex={tab === choices.tab ? 0 : -1}
          onClick={() => choose(tab)}
          onKeyDown={(event) => onKeyDown(event, index)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}

export function Inspector(props: PaneProps) {
  const { layers, layerId, choices } = props.view;
  return (
    <main>
      <header class="row spread">
        <Tabs {...props} />
        <Segments
          label="Model"
          choices={layers.map(({ id, name }) => [id, name])}
          chosen={layerId}
          onChoose={(id) => props.send({ type: 'choose', choices: { layerId: id } })}
        />
      </header>
      <div class="pane" role="tabpanel" aria-labelledby={choices.tab}>
        <Pane {...props} />
      </div>
    </main>
  );
}
