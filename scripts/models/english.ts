import type { FAST_MODELS } from '../../src/models/bundled';
import type { Model } from '../../src/models/model';
import { readData } from '../data';
import { genreOf, readGum, type PosLayer } from './corpora';
import { LICENCE } from './credit';
import { trainEntities } from './entities';
import { trainPartsOfSpeech } from './parts-of-speech';
import { taughtText } from './taught-text';
import { buildEnglishLists } from './word-lists';

/** Builds the word lists, and gives a function that trains any bundled model. */
export async function englishTrainer(
  withoutGenre?: string,
): Promise<(name: (typeof FAST_MODELS)[number]) => Promise<Model>> {
  const gum = async (layer: PosLayer) =>
    (await readGum(layer)).filter((sentence) => genreOf(sentence) !== withoutGenre);
  const masc = await readData('masc');
  const lists = await buildEnglishLists(masc, await gum('upos'));
  return async (name) => {
    const layer = name === 'en-upos' ? 'upos' : 'xpos';
    const model = await (name === 'en-ner'
      ? trainEntities(await taughtText('ner'), lists.entities)
      : trainPartsOfSpeech(layer, await gum(layer), await taughtText(layer), lists.pos));
    model.info.licence = LICENCE;
    return model;
  };
}
