// The files of a model as the transformers library saves them.
import { InputError } from '../../base/problem';

export const CONFIG = 'config.json';
export const TOKENIZER = 'tokenizer.json';
export const TOKENIZER_CONFIG = 'tokenizer_config.json';
export const VOCABULARY = 'vocab.txt';
export const WEIGHTS = 'model.safetensors';

export const MAX_TEXT_BYTES = 64e6;
export const MAX_WEIGHTS_BYTES = 4e9;

export interface Listing {
  /** The folder's path, for messages. */
  path: string;
  names: readonly string[];
}

export interface Folder extends Listing {
  read(name: string): Promise<Uint8Array>;
}

/** The files that decide the vectors, with the weights last. Refuses a folder that lacks one. */
export function filesToRead({ path, names }: Listing): string[] {
  const has = (name: string) => names.includes(name);
  const lacking = (cause: string) => new InputError(`${path}: ${cause}`);
  const saveAgain = 'load the model in the transformers library, and save it with save_pretrained';
  if (!has(CONFIG))
    throw lacking(
      `there is no ${CONFIG}; an encoder has ${CONFIG}, ${WEIGHTS} and ${TOKENIZER} or ${VOCABULARY}`,
    );
  if (!has(WEIGHTS)) {
    if (names.some((name) => /^model-\d+-of-\d+\.safetensors$|\.safetensors\.index/.test(name)))
      throw lacking(`the weights are in shards; ${saveAgain}(max_shard_size="4GB")`);
    const other = names.find((name) => /model.*\.(bin|h5|msgpack|onnx)$/.test(name));
    throw lacking(`there is no ${WEIGHTS}${other ? `, only ${other}; ${saveAgain}` : ''}`);
  }
  const pieces = [TOKENIZER, VOCABULARY].find(has);
  if (!pieces)
    throw lacking(
      `there is neither ${TOKENIZER} nor ${VOCABULARY}; save the model's tokenizer there with save_pretrained`,
    );
  return [CONFIG, pieces, TOKENIZER_CONFIG, WEIGHTS].filter(has);
}

export function refuseLfsPointer(start: Uint8Array, file: string): void {
  if (String.fromCharCode(...start.subarray(0, 23)) === 'version https://git-lfs')
    throw new InputError(`${file}: this is a Git LFS pointer, not the file: run "git lfs pull"`);
}

export interface TextFile {
  path: string;
  text: string;
}

/** Never guesses a code page: a wrong guess would silently give other pieces. */
export async function readText(folder: Folder, name: string): Promise<TextFile> {
  const [path, bytes] = [`${folder.path}/${name}`, await folder.read(name)];
  refuseLfsPointer(bytes, path);
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  try {
    return { path, text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    throw new InputError(`${path}: the file is not UTF-8 text, or is truncated`);
  }
}
