// Rebuilds the bundled models, or those that are named. `pins` learns only the pin heads anew.
import { bundledPathOf } from '../../src/files/bundled';
import { loadModelFile, modelPathOf, saveModelFile } from '../../src/files/models';
import {
  PARSING_MODELS,
  ENCODER_MODELS,
  FAST_MODELS,
  MODEL_EXTENSION,
  TYPES_MODEL,
} from '../../src/models/bundled';
import type { Model } from '../../src/models/model';
import { headlineOf } from '../../src/models/report';
import { parsingModel } from './parsing-models';
import { encoderModel } from './encoder-models';
import { englishTrainer } from './english';
import { withPinsLearned } from './pin-heads';
import { typesModel } from './zero-shot';

async function save(name: string, model: Model): Promise<void> {
  // The examples point into files that users do not have.
  for (const confusion of model.info.report.heldOut!.confusions)
    confusion.examples = confusion.examples.map(({ word }) => ({ word }));
  delete model.info.report.heldOut!.spanErrors;
  await saveModelFile(modelPathOf(name), model);
  const headline = headlineOf(model.info.report.heldOut!);
  console.log(
    `${name}: ${headline.name} ${(100 * headline.score).toFixed(2)} on the development set`,
  );
}

async function build(wanted: readonly string[]): Promise<void> {
  const isWanted = (name: string) => wanted.length === 0 || wanted.includes(name);
  for (const name of ENCODER_MODELS) {
    if (isWanted(name)) await save(name, await withPinsLearned(await encoderModel(name)));
    else if (isWanted('pins')) await save(name, await withPinsLearned(await loadModelFile(name)));
  }
  for (const name of PARSING_MODELS.filter(isWanted)) await save(name, await parsingModel(name));
  if (isWanted(TYPES_MODEL))
    await saveModelFile(bundledPathOf(TYPES_MODEL + MODEL_EXTENSION), await typesModel());
  if (!FAST_MODELS.some(isWanted)) return;
  const train = await englishTrainer();
  for (const name of FAST_MODELS.filter(isWanted)) await save(name, await train(name));
}

void build(process.argv.slice(2));
