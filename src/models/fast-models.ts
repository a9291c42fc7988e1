// Each bundled model on the encoder has a fast counterpart. The two share their corrections, which
// are stored under the fast one's name.
import { type BUNDLED_MODELS, PARSING_MODELS } from './bundled';

type Bundled = (typeof BUNDLED_MODELS)[number];

const PAIRS: [accurate: Bundled, fast: Bundled][] = [
  ['en-upos-accurate', 'en-upos'],
  ['en-xpos-accurate', 'en-xpos'],
  ['en-entities', 'en-ner'],
];

/** The fast counterpart of a bundled model, or the model itself. */
export const fastModelFor = (modelId: string): string =>
  PAIRS.find(([accurate]) => accurate === modelId)?.[1] ?? modelId;

export const accurateModelFor = (modelId: string): string =>
  PAIRS.find(([, fast]) => fast === modelId)?.[0] ?? modelId;

/** The id under which a model's corrections are stored. The bundled parsers tag as `en-upos-accurate` does. */
export const layerIdOf = (modelId: string): string =>
  PARSING_MODELS.some((name) => name === modelId) ? 'en-upos' : fastModelFor(modelId);

/** The models that the settings ask for. Of two counterparts, only the first that is listed is shown. */
export function modelsToShow(listed: readonly string[], isFast: boolean): string[] {
  return listed
    .filter((id, at) => listed.findIndex((other) => layerIdOf(other) === layerIdOf(id)) === at)
    .map((id) => (isFast ? fastModelFor(id) : id));
}
