// An encoder file is safetensors, as training/make_encoder/export.py writes it.
import * as v from 'valibot';
import { hexOf, webSha256, type Sha256 } from '../base/checksum';
import { InputError } from '../base/problem';
import { Encoder } from './encoder';
import { floatsOf, readTensors, type TensorFile } from './safetensors';
import type { Affine, Matrix, NetworkWeights, Norm } from './weights';
import { CASE_CLASSES, wordPieceCutter } from './word-pieces';

const FORMAT_VERSION = 1;
const whole = v.pipe(v.number(), v.integer(), v.minValue(1));
const SettingsSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    format: v.literal(FORMAT_VERSION),
    name: v.string(),
    heads: whole,
    epsilon: v.number(),
    layers: whole,
    outputs: v.array(whole),
  }),
);
type Settings = v.InferOutput<typeof SettingsSchema>;

/** Throws an InputError that names the file and cause. */
export async function readEncoder(
  bytes: Uint8Array,
  file: string,
  sha256: Sha256 = webSha256,
): Promise<Encoder> {
  try {
    const tensors = readTensors(bytes);
    const settings = v.safeParse(SettingsSchema, tensors.metadata.marginalia);
    if (!settings.success) throw new InputError('it is of a kind that this Marginalia cannot read');
    const checksum = hexOf(await sha256(bytes as Uint8Array<ArrayBuffer>));
    const vocabulary = new TextDecoder().decode(tensorOf(tensors, 'vocabulary', 'U8').bytes);
    return new Encoder(
      { name: settings.output.name, checksum },
      weightsOf(tensors, settings.output),
      wordPieceCutter(vocabulary.split('\n')),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${file}: the encoder cannot be opened: ${error.message}`);
  }
}

function tensorOf({ tensors }: TensorFile, name: string, type: string, size?: number) {
  const tensor = tensors.get(name);
  if (tensor?.type !== type || tensor.bytes.length !== (size ?? tensor.bytes.length))
    throw new InputError(`its part "${name}" is missing or damaged`);
  return tensor;
}

function weightsOf(file: TensorFile, settings: Settings): NetworkWeights {
  const floats = (name: string, count?: number) =>
    floatsOf(tensorOf(file, name, 'F32', count && count * 4));
  const width = floats('norm.weight').length;
  const matrix = (name: string, columns: number): Matrix => {
    const scales = floats(`${name}.scale`);
    const { bytes } = tensorOf(file, `${name}.weight`, 'I8', scales.length * columns);
    const values = new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    return { rows: scales.length, columns, values, scales };
  };
  const affine = (name: string, columns: number): Affine => {
    const weights = matrix(name, columns);
    return { ...weights, biases: floats(`${name}.bias`, weights.rows) };
  };
  const norm = (name: string): Norm => ({
    gains: floats(`${name}.weight`, width),
    biases: floats(`${name}.bias`, width),
  });
  return {
    heads: settings.heads,
    epsilon: settings.epsilon,
    pieces: matrix('words', width),
    places: floats('places'),
    cases: floats('cases', CASE_CLASSES * width),
    norm: norm('norm'),
    layers: Array.from({ length: settings.layers }, (_, index) => {
      const widen = affine(`stack.${index}.widen`, width);
      return {
        queryKeyValue: affine(`stack.${index}.query_key_value`, width),
        mix: affine(`stack.${index}.mix`, width),
        mixNorm: norm(`stack.${index}.mix_norm`),
        widen,
        narrow: affine(`stack.${index}.narrow`, widen.rows),
        narrowNorm: norm(`stack.${index}.narrow_norm`),
      };
    }),
    outputs: settings.outputs.map((layer) => ({
      layer,
      centres: floats(`output.${layer}.centre`, width),
      scales: floats(`output.${layer}.scale`, width),
    })),
  };
}
