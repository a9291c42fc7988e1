import type { FAST_MODELS } from '../../src/models/bundled';
import type { Model } from '../../src/models/model';
import { readData } from '../data';
import { readGum } from './corpora';
import { LICENCE } from './credit';
import { trainEntities } from './entities';
import { trainPartsOfSpeech } from './parts-of-speech';
import { taughtText } from './taught-text';
import { buildEnglishLists } from './word-lists';

/** Builds the word lists, and gives a function that trains any bundled model. */
export async function englishTrainer(): Promise<
  (name: (typeof FAST_MODELS)[number]) => Promise<Model>
> {
  const masc = await readData('masc');
  const lists = await buildEnglishLists(masc, await readGum('upos'));
  return async (name) => {
    const layer = name === 'en-upos' ? 'upos' : 'xpos';
    const model = await (name === 'en-ner'
      ? trainEntities(await taughtText('ner'), lists.entities)
      : trainPartsOfSpeech(layer, await readGum(layer), await taughtText(layer), lists.pos));
    model.info.licence = LICENCE;
    return model;
  };
}
