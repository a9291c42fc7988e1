// The library in a browser, where models are fetched. All that is exported here has to keep working.
import { InputError } from './base/problem';
import type { Encoder } from './encoder/encoder';
import { readEncoder } from './encoder/file';
import { checkKeys, namedTypesOf } from './library/options';
import { taggerOf } from './library/tagger';
import type { Tagger, Types } from './library/types';
import {
  BUNDLED_ENCODERS,
  BUNDLED_MODELS,
  ENCODER_EXTENSION,
  MODEL_EXTENSION,
  TYPES_MODEL,
} from './models/bundled';
import { readModel } from './models/file/read';
import { openTypeModel } from './models/type-model';

export type * from './library/types';
export type Model = Tagger;

export interface ModelOptions {
  /** The address at which the files of the package's media/models are served. Default: `models/`, beside the page. */
  from?: string | URL;
}

const encoders = new Map<string, Promise<Encoder>>();

async function fetched(address: string): Promise<Uint8Array> {
  const response = await fetch(address);
  if (!response.ok)
    throw new InputError(
      `${address}: the server answers ${response.status}. Serve the package's media/models, and name it with "from".`,
    );
  return new Uint8Array(await response.arrayBuffer());
}

/** Loads a bundled model by its name, any other by its address or from its bytes, or one for `{ types }`. */
export async function loadModel(
  source: string | URL | Uint8Array | { types: Types } = 'en-upos',
  options: ModelOptions = {},
): Promise<Model> {
  checkKeys('loadModel', options, ['from']);
  const folder = String(options.from ?? 'models').replace(/\/?$/, '/');
  const findEncoder = ({ name }: { name: string }) => {
    if (!BUNDLED_ENCODERS.some((each) => each === name))
      throw new InputError(
        `it needs the encoder "${name}", and a browser has only the bundled one`,
      );
    const address = folder + name + ENCODER_EXTENSION;
    const encoder =
      encoders.get(address) ?? fetched(address).then((bytes) => readEncoder(bytes, name));
    encoders.set(address, encoder);
    encoder.catch(() => encoders.delete(address));
    return encoder;
  };
  const load = async (address: string) =>
    readModel(await fetched(address), address, undefined, findEncoder);
  if (source instanceof Uint8Array)
    return taggerOf(await readModel(source, 'the model', undefined, findEncoder));
  if (typeof source === 'object' && 'types' in source)
    return taggerOf(
      openTypeModel(await load(folder + TYPES_MODEL + MODEL_EXTENSION), namedTypesOf(source.types)),
    );
  const name = String(source);
  return taggerOf(
    await load(
      BUNDLED_MODELS.some((each) => each === name) ? folder + name + MODEL_EXTENSION : name,
    ),
  );
}
