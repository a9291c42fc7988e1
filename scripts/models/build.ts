import { modelPathOf, saveModelFile } from '../../src/files/models';
import { trainModel } from '../../src/learning/train';
import { readData } from '../data';

async function build(
  name: string,
  description: string,
  folder: string,
  type: string,
  layer?: string,
) {
  const sentences = await readData(`${folder}/train.${type}`, { layer });
  const dev = await readData(`${folder}/dev.${type}`, { layer });
  const model = trainModel(
    sentences,
    { l1: 0.15, margin: 2 },
    { dev, layer: layer ?? 'ner', description, nameOf: () => folder },
  );
  model.info.licence = 'CC BY-SA 4.0';
  await saveModelFile(modelPathOf(name), model);
}

void (async () => {
  await build('en-upos', 'English parts of speech, Universal tags', 'ewt', 'conllu', 'upos');
  await build('en-xpos', 'English parts of speech, Penn Treebank tags', 'ewt', 'conllu', 'xpos');
  await build('en-ner', 'English people, places and organisations', 'uner', 'iob2');
})();
