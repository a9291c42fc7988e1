import { spanTagsOf } from '../document/iob';
import { chainOfRows } from '../lattice/lattice';
import type { Model, ModelInfo } from './model';

/** The metadata of a span model that has learned nothing. */
export const blankInfo = (labels: readonly string[]): ModelInfo => ({
  algorithm: 'crf',
  tags: spanTagsOf(labels),
  scheme: 'iob2',
  unit: 'token',
  columns: [],
  temperature: 1,
  options: {},
  sources: [],
  report: { calibrated: false, curve: [], topFeatures: [] },
});

/** A model of spans that finds none, so that only its pins are any. */
export function silentModel(labels: readonly string[]): Model {
  const info = blankInfo(labels);
  const tagCount = info.tags.length;
  const transitions = chainOfRows(new Float32Array((tagCount + 2) * tagCount), tagCount);
  return {
    info,
    parameters: { kind: 'silent', settings: {}, arrays: {} },
    normalisation: 'global',
    knows: () => true,
    evidence: () => [],
    lattice({ words: { length } }) {
      const emissions = new Float32Array(length * tagCount).map((_, at) =>
        at % tagCount === 0 ? 0 : -30,
      );
      return { length, tagCount, emissions, transitions };
    },
  };
}
