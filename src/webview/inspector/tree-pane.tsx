import type { Content } from '../../views/inspector-messages';
import { GraphView } from './graph-view';
import type { PaneProps } from './pane';
import { svgFileOf } from './svg-file';

export const TREE_NOTE =
  'Arrows go from head to dependent; dotted ones are rivals. Click a label to correct it, or drag a head’s box to its dependent. ';
export const ROLES_NOTE = 'Click a role to correct it. ';

export function TreePane({
  content: { tree, roles, doubtBelow },
  send,
}: PaneProps & { content: Extract<Content, { kind: 'tree' }> }) {
  const save = () => send({ type: 'save', svg: svgFileOf(document.querySelector('svg.graph')!) });
  return (
    <>
      <div class="scroller passage">
        {[tree, ...roles].map((graph, at) => (
          <GraphView key={at} {...{ graph, doubtBelow, send }} />
        ))}
      </div>
      <footer class="ruled">
        <p class="note">
          {TREE_NOTE}
          {roles.length > 0 && ROLES_NOTE}
        </p>
        <div class="row">
          <button class="button" onClick={save}>
            Save Tree as SVG…
          </button>
        </div>
      </footer>
    </>
  );
}
