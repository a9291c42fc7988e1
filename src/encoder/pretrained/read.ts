// Opens a pretrained model as an encoder. Saved models depend on all that this folder does: no
// change may give the same files other vectors or another checksum.
import { hexOf, type Sha256 } from '../../base/checksum';
import { Encoder, type EncoderName } from '../encoder';
import { readArchitecture, type Architecture } from './architecture';
import { cutterOf, type SizedCutter } from './cutter';
import { CONFIG, filesToRead, readText, TOKENIZER, TOKENIZER_CONFIG, VOCABULARY } from './folder';
import type { Folder } from './folder';
import { checkTensors, readWeights } from './network-weights';
import { TensorReader, type LargeFile } from './tensor-reader';
import { readSettings, specOfTokenizer, specOfVocabulary } from './tokenizer-files';

/** What a model's text files say. */
export interface Description {
  architecture: Architecture;
  cutter: SizedCutter;
  /**
   * A checksum of the files' meaning and not their bytes, since Git or a formatter may change
   * those.
   */
  checksum: string;
}

export async function readDescription(folder: Folder, sha256: Sha256): Promise<Description> {
  const names = filesToRead(folder);
  const architecture = readArchitecture(await readText(folder, CONFIG));
  const settings = readSettings(
    names.includes(TOKENIZER_CONFIG) ? await readText(folder, TOKENIZER_CONFIG) : undefined,
  );
  const isWhole = names.includes(TOKENIZER);
  const file = await readText(folder, isWhole ? TOKENIZER : VOCABULARY);
  const spec = (isWhole ? specOfTokenizer : specOfVocabulary)(file, settings);
  const checksum = await checksumOfText(JSON.stringify([architecture, spec], inKeyOrder), sha256);
  return { architecture, cutter: cutterOf(spec, file.path), checksum };
}

/** A model that has been found fit, but whose weights are not read yet. */
export interface Pretrained {
  /** The encoder's checksum, given the SHA-256 of the weights' file. */
  checksumWith(weightsChecksum: string): Promise<string>;
  open(reference: EncoderName): Promise<Encoder>;
}

/** Throws an InputError that names the file and cause. */
export async function inspectPretrained(
  folder: Folder,
  weights: LargeFile,
  sha256: Sha256,
): Promise<Pretrained> {
  const { architecture, cutter, checksum } = await readDescription(folder, sha256);
  const tensors = await TensorReader.open(weights);
  checkTensors(tensors, architecture, cutter.size);
  return {
    checksumWith: (weightsChecksum) => checksumOfText(`${checksum} ${weightsChecksum}`, sha256),
    open: async (reference) =>
      new Encoder(reference, await readWeights(tensors, architecture), cutter),
  };
}

async function checksumOfText(text: string, sha256: Sha256): Promise<string> {
  return hexOf(await sha256(new TextEncoder().encode(text)));
}

function inKeyOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
