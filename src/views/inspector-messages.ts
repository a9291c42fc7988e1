import type { HeatMap } from './heat-map';
import type { Explanation } from './inspector/explanation';
import type { Survey } from './inspector/overview';
import type { Range } from '../base/range';
import type { Graph } from './inspector/graph';
import type { ReadingPage } from './inspector/reading';
import type { SideBySide } from './inspector/side-by-side';
import type { TrellisView } from './inspector/trellis-view';
import type { Measure } from './inspector/cell-arithmetic';

export type Tab = 'marginals' | 'trellis' | 'why' | 'compare' | 'tree' | 'document';

/** What the user has chosen to see. The page keeps it over a reload. */
export interface Choices {
  tab: Tab;
  measure: Measure;
  layerId?: string;
  /** The model to compare with. */
  otherId?: string;
  /** Whether the document's words have their tags, are shaded by doubt, or have one kind of graph. */
  reading?: 'tags' | 'doubt' | 'links' | 'trees' | 'roles';
}

interface NamedModel {
  id: string;
  name: string;
}

export type Content =
  | { kind: 'empty'; advice: string }
  | { kind: 'marginals'; map: HeatMap }
  | { kind: 'trellis'; trellis: TrellisView }
  | { kind: 'why'; explanation: Explanation }
  | { kind: 'compare'; others: NamedModel[]; otherId?: string; result: SideBySide | string }
  | { kind: 'tree'; tree: Graph; roles: Graph[]; doubtBelow: number }
  | {
      kind: 'document';
      passage?: ReadingPage;
      survey?: Survey;
      doubtBelow: number;
      documentKey: string;
    };

/** All that the inspector shows. The extension posts it whole after every change. */
export interface InspectorView {
  choices: Choices;
  layers: NamedModel[];
  layerId?: string;
  unit: 'token' | 'line';
  /** Changes when the sentence or the model does. */
  sentenceKey: string;
  /** The index in the sentence, and the offset in the document, of the token at the cursor. */
  cursor: number;
  cursorOffset: number;
  content: Content;
}

/** About a word of the reading view, or with `end` about all from it to there. */
export interface WordsRequest {
  type: 'selectWords' | 'correctWords' | 'acceptWords';
  offset: number;
  index: number;
  text: string;
  end?: number;
  /** The layer whose tag was clicked. */
  layerId?: string;
}

export type InspectorRequest =
  | WordsRequest
  /** About a span of the graph, by its offsets. With `to`, it is to be linked to that one. */
  | (Range &
      Pick<Graph, 'kind' | 'predicate'> & { type: 'editSpan'; isConfirmed: boolean; to?: Range })
  | { type: 'turnTo'; offset: number }
  | { type: 'choose'; choices: Partial<Choices> }
  | { type: 'selectToken'; index: number }
  | { type: 'selectOffset'; offset: number }
  | { type: 'setTag'; sentenceKey: string; index: number; tag: string }
  | { type: 'undo' }
  | { type: 'chooseRival'; tag: string }
  | { type: 'save'; svg: string };
