// Tasks about the model of one layer.
import { plainFeatures } from '../../../views/feature-names';
import { transitionsOf } from '../../../views/report/transitions';
import type { Layer } from '../../../views/tagged-sentence';
import type { ModelData } from '../protocol';

const modelOf = (layers: Layer[]) => layers[0]!.model!;

const info = (layers: Layer[]) => modelOf(layers).info;

function data(layers: Layer[]): ModelData {
  const { info, parameters } = modelOf(layers);
  return { info, parameters };
}

/** What the report shows beside the model's own record. */
function facts(layers: Layer[]) {
  const model = modelOf(layers);
  const plain = plainFeatures(model);
  const { info } = model;
  return {
    info,
    transitions: transitionsOf(model),
    tagNames: info.tags.map((tag) => layers[0]!.tagSet.nameOf(tag) ?? ''),
    featureNames: info.report.topFeatures.map(({ feature }) => plain(feature)),
  };
}

export const MODEL_TASKS = { info, data, facts };
