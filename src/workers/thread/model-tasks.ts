// Tasks about the model of one layer.
import { storedCutterOf } from '../../models/cutter/stored';
import { plainFeatures } from '../../views/feature-names';
import { transitionsOf } from '../../views/report/transitions';
import type { Layer } from '../../views/tagged-sentence';
import type { ModelData } from '../protocol';

const modelOf = (layers: Layer[]) => layers[0]!.model!;

/** What the host needs of a model. It cuts text itself. */
function opened(layers: Layer[]) {
  const { info, parameters } = modelOf(layers);
  const cutter = storedCutterOf(parameters);
  // A view would take the whole model file with it.
  const arrays = Object.entries(cutter?.arrays ?? {}).map(
    ([name, all]) => [name, all.slice()] as const,
  );
  return { info, cutter: cutter && { ...cutter, arrays: Object.fromEntries(arrays) } };
}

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

export const MODEL_TASKS = { opened, data, facts };
