// Rebuilds the bundled models, or those that are named.
import { modelPathOf, saveModelFile } from '../../src/files/models';
import { BUNDLED_MODELS } from '../../src/models/bundled';
import { headlineOf } from '../../src/models/report';
import { englishTrainer } from './english';

async function build(wanted: readonly string[]): Promise<void> {
  const train = await englishTrainer();
  for (const name of BUNDLED_MODELS.filter(
    (each) => wanted.length === 0 || wanted.includes(each),
  )) {
    const model = await train(name);
    await saveModelFile(modelPathOf(name), model);
    const headline = headlineOf(model.info.report.heldOut!);
    console.log(
      `${name}: ${headline.name} ${(100 * headline.score).toFixed(2)} on the development set`,
    );
  }
}

void build(process.argv.slice(2));
