import { grouped } from '../../base/amount';
import { STEPS_PER_DEVIATION } from '../weights';
import type { Affine, LayerWeights, NetworkWeights, Norm, Output } from '../weights';
import { CASE_CLASSES } from '../word-pieces';
import type { Architecture } from './architecture';
import type { TensorReader } from './tensor-reader';

/**
 * The bounds of a window, in pieces. Attention costs the square of the length, and few sentences
 * are longer.
 */
const [SHORTEST_WINDOW, LONGEST_WINDOW] = [32, 256];
/** Dividing by a smaller gain than this would give mostly rounding error. */
const LEAST_GAIN = 1e-4;

const PIECES = 'embeddings.word_embeddings.weight';
const PLACES = 'embeddings.position_embeddings.weight';
const SEGMENTS = 'embeddings.token_type_embeddings.weight';
const FIRST_NORM = 'embeddings.LayerNorm';

function namesOf({ isDistilled }: Architecture, index: number) {
  const name = (bert: string, distilled: string) =>
    isDistilled ? `transformer.layer.${index}.${distilled}` : `encoder.layer.${index}.${bert}`;
  return {
    query: name('attention.self.query', 'attention.q_lin'),
    key: name('attention.self.key', 'attention.k_lin'),
    value: name('attention.self.value', 'attention.v_lin'),
    mix: name('attention.output.dense', 'attention.out_lin'),
    mixNorm: name('attention.output.LayerNorm', 'sa_layer_norm'),
    widen: name('intermediate.dense', 'ffn.lin1'),
    narrow: name('output.dense', 'ffn.lin2'),
    narrowNorm: name('output.LayerNorm', 'output_layer_norm'),
  };
}

/** Judges the tensors by the file's header alone. */
export function checkTensors(tensors: TensorReader, model: Architecture, pieceCount: number): void {
  const { width, innerWidth } = model;
  const checkPair = (name: string, ...shape: [number] | [number, number]) => {
    tensors.check(`${name}.weight`, shape);
    tensors.check(`${name}.bias`, [shape[0]]);
  };
  for (const table of model.isDistilled ? [PIECES, PLACES] : [PIECES, PLACES, SEGMENTS])
    tensors.check(table, [Math.max(1, tensors.rowsOf(table)), width]);
  if (pieceCount > tensors.rowsOf(PIECES))
    tensors.fail(
      `the model knows ${grouped(tensors.rowsOf(PIECES))} pieces and the tokenizer has ${grouped(pieceCount)}, so they do not belong together`,
    );
  if (tensors.rowsOf(PLACES) - model.firstPlace < SHORTEST_WINDOW)
    tensors.fail(`the model reads fewer than ${SHORTEST_WINDOW} pieces at once`);
  checkPair(FIRST_NORM, width);
  for (let index = 0; index < model.layers; index++) {
    const { query, key, value, mix, mixNorm, widen, narrow, narrowNorm } = namesOf(model, index);
    for (const name of [query, key, value, mix]) checkPair(name, width, width);
    for (const name of [mixNorm, narrowNorm]) checkPair(name, width);
    checkPair(widen, innerWidth, width);
    checkPair(narrow, width, innerWidth);
  }
}

/** Reads the weights, from tensors that have passed `checkTensors`. */
export async function readWeights(
  tensors: TensorReader,
  model: Architecture,
): Promise<NetworkWeights> {
  const { width } = model;
  const norm = async (name: string): Promise<Norm> => ({
    gains: await tensors.floats(`${name}.weight`, width),
    biases: await tensors.floats(`${name}.bias`, width),
  });
  const affine = async (...names: string[]): Promise<Affine> => {
    const matrix = await tensors.matrix(...names.map((name) => `${name}.weight`));
    const [biases, rows] = [new Float32Array(matrix.rows), matrix.rows / names.length];
    for (const [index, name] of names.entries())
      biases.set(await tensors.floats(`${name}.bias`, rows), index * rows);
    return { ...matrix, biases };
  };
  const pieces = await tensors.matrix(PIECES);
  const layers: LayerWeights[] = [];
  for (let index = 0; index < model.layers; index++) {
    const names = namesOf(model, index);
    layers.push({
      queryKeyValue: await affine(names.query, names.key, names.value),
      mix: await affine(names.mix),
      mixNorm: await norm(names.mixNorm),
      widen: await affine(names.widen),
      narrow: await affine(names.narrow),
      narrowNorm: await norm(names.narrowNorm),
    });
  }
  return {
    heads: model.heads,
    epsilon: model.epsilon,
    pieces,
    places: await readPlaces(tensors, model),
    cases: new Float32Array(CASE_CLASSES * width),
    norm: await norm(FIRST_NORM),
    layers,
    outputs: outputsOf(layers),
  };
}

async function readPlaces(tensors: TensorReader, { width, firstPlace, isDistilled }: Architecture) {
  const window = Math.min(LONGEST_WINDOW, tensors.rowsOf(PLACES) - firstPlace);
  const places = await tensors.floats(PLACES, window * width, firstPlace * width);
  if (isDistilled) return places;
  // Every piece is of the first segment.
  const segment = await tensors.floats(SEGMENTS, width);
  return places.map((value, at) => value + segment[at % width]!);
}

/** Undoing a layer's last gains and biases standardises its vectors without any sample of text. */
function outputsOf(layers: LayerWeights[]): Output[] {
  const chosen = new Set([1, 2, 3].map((thirds) => Math.ceil((thirds * layers.length) / 3)));
  return [...chosen].map((layer) => {
    const { gains, biases } = layers[layer - 1]!.narrowNorm;
    const scales = gains.map((gain) =>
      Math.abs(gain) < LEAST_GAIN ? 0 : STEPS_PER_DEVIATION / gain,
    );
    return { layer, centres: biases, scales };
  });
}
