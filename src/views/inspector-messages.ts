import type { HeatMap } from './heat-map';

/** All that the inspector shows. The extension posts it whole after every change. */
export interface InspectorView {
  layers: { id: string; name: string }[];
  layerId?: string;
  content: { kind: 'empty'; advice: string } | { kind: 'sentence'; map: HeatMap; cursor: number };
}

export type InspectorRequest =
  | { type: 'ready'; layerId?: string }
  | { type: 'chooseLayer'; layerId: string }
  | { type: 'selectToken'; index: number };
