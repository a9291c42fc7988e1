import { InputError } from '../../base/problem';
import { headerEndOf, listTensors, type ListedTensor } from '../safetensors';
import type { Matrix } from '../weights';
import { CONFIG, refuseLfsPointer } from './folder';

/** A file that is too large to hold. */
export interface LargeFile {
  path: string;
  size: number;
  /** Fills `target`, or rejects. */
  read(target: Uint8Array, position: number): Promise<void>;
}

/** The rows and columns of a matrix, or the length of a vector. */
type Shape = readonly [number, number] | readonly [number];

const BYTES_OF = new Map(Object.entries({ F32: 4, F16: 2, BF16: 2 }));
const BLOCK_VALUES = 2 ** 18;
const LEVELS = 127;
const FIRST_TENSOR = 'embeddings.word_embeddings.weight';
const INFINITY_BITS = 0x7f800000;

/** Reads a model's tensors a block at a time, by their names without the model's prefix. */
export class TensorReader {
  private readonly prefix: string;
  private readonly halves = new Map<string, Float32Array>();

  private constructor(
    private readonly file: LargeFile,
    private readonly listed: Map<string, ListedTensor>,
  ) {
    const names = [...listed.keys()].filter((name) => name.endsWith(FIRST_TENSOR));
    const shortest = names.sort((a, b) => a.length - b.length)[0];
    this.prefix = shortest?.slice(0, -FIRST_TENSOR.length) ?? '';
  }

  static async open(file: LargeFile): Promise<TensorReader> {
    const startOf = async (size: number) => {
      const bytes = new Uint8Array(Math.min(size, file.size));
      await file.read(bytes, 0);
      return bytes;
    };
    const blamed = <Result>(judge: () => Result): Result => {
      try {
        return judge();
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(`${file.path}: ${error.message}`)
          : error;
      }
    };
    const start = await startOf(64);
    refuseLfsPointer(start, file.path);
    const head = await startOf(blamed(() => headerEndOf(start, file.size)));
    return new TensorReader(file, blamed(() => listTensors(head, file.size)).listed);
  }

  fail(cause: string): never {
    throw new InputError(`${this.file.path}: ${cause}`);
  }

  rowsOf(name: string): number {
    return this.find(name).shape[0] ?? 0;
  }

  /** Refuses a tensor that is missing or does not fit, without reading it. */
  check(name: string, shape: Shape): ListedTensor {
    const tensor = this.find(name);
    const bytes = BYTES_OF.get(tensor.type);
    if (!bytes) this.fail(`"${name}" is of type ${tensor.type}; only F32, F16 and BF16 are read`);
    const [found, wanted] = [tensor.shape.join(' × '), shape.join(' × ')];
    if (found !== wanted) this.fail(`"${name}" is ${found}, and by ${CONFIG} should be ${wanted}`);
    if (tensor.end - tensor.start !== shape[0] * (shape[1] ?? 1) * bytes)
      this.fail(`"${name}" is damaged`);
    return tensor;
  }

  /** Reads `count` values of a tensor, starting at `first`. */
  async floats(name: string, count: number, first = 0): Promise<Float32Array> {
    const values = new Float32Array(count);
    await this.fill(values, this.find(name), first);
    if (!values.every(Number.isFinite)) this.failAsNotFinite(name);
    return values;
  }

  /** The rows of these tensors, one after another, rounded to 8 bits. */
  async matrix(...names: string[]): Promise<Matrix> {
    const columns = this.find(names[0]!).shape[1]!;
    const rows = names.reduce((sum, name) => sum + this.rowsOf(name), 0);
    const [values, scales] = [new Int8Array(rows * columns), new Float32Array(rows)];
    const blockRows = Math.min(rows, Math.ceil(BLOCK_VALUES / columns));
    const room = new Float32Array(blockRows * columns);
    let done = 0;
    for (const name of names) {
      for (let row = 0, end = this.rowsOf(name); row < end; row += blockRows) {
        const count = Math.min(blockRows, end - row);
        const block = room.subarray(0, count * columns);
        await this.fill(block, this.find(name), row * columns);
        if (!roundRows(block, columns, values.subarray(done * columns), scales.subarray(done)))
          this.failAsNotFinite(name);
        done += count;
      }
    }
    return { rows, columns, values, scales };
  }

  private find(name: string): ListedTensor {
    // Models that were converted from TensorFlow keep its names.
    const older = name.replace(/Norm\.weight$/, 'Norm.gamma').replace(/Norm\.bias$/, 'Norm.beta');
    const tensor = this.listed.get(this.prefix + name) ?? this.listed.get(this.prefix + older);
    return tensor ?? this.fail(`"${name}" is missing, so this is not the model of ${CONFIG}`);
  }

  private failAsNotFinite(name: string): never {
    this.fail(`"${name}" is damaged: some of its weights are not finite numbers`);
  }

  private async fill(target: Float32Array, { type, start }: ListedTensor, first: number) {
    const { buffer, byteOffset, length } = target;
    if (type === 'F32')
      return this.file.read(new Uint8Array(buffer, byteOffset, 4 * length), start + 4 * first);
    const codes = new Uint16Array(length);
    await this.file.read(new Uint8Array(codes.buffer), start + 2 * first);
    let table = this.halves.get(type);
    if (!table) this.halves.set(type, (table = tableOf(type)));
    for (let at = 0; at < length; at++) target[at] = table[codes[at]!]!;
  }
}

/** The value of each 16-bit code. */
function tableOf(type: string): Float32Array {
  const codes = Uint32Array.from({ length: 2 ** 16 }, (_, code) => code);
  if (type === 'BF16') return new Float32Array(codes.map((code) => code << 16).buffer);
  return Float32Array.from(codes, (code) => {
    const [sign, exponent, fraction] = [code >> 15 ? -1 : 1, (code >> 10) & 31, code & 1023];
    if (exponent === 31) return NaN;
    return sign * (exponent === 0 ? 2 * fraction : 1024 + fraction) * 2 ** (exponent - 25);
  });
}

/**
 * Rounds rows to bytes as `quantised` does, but fast enough for a hundred million weights. False if
 * a weight is not finite.
 */
function roundRows(block: Float32Array, columns: number, values: Int8Array, scales: Float32Array) {
  // Without their signs, floats sort as their bits do, with infinity and NaN last.
  const bits = new Int32Array(block.buffer, block.byteOffset, block.length);
  const largestBits = new Int32Array(1);
  const largestValue = new Float32Array(largestBits.buffer);
  for (let row = 0, start = 0; start < block.length; row++, start += columns) {
    let most = 0;
    for (let at = start; at < start + columns; at++) most = Math.max(most, bits[at]! & 0x7fffffff);
    if (most >= INFINITY_BITS) return false;
    largestBits[0] = most;
    const largest = Math.max(largestValue[0]!, 1e-20);
    const factor = LEVELS / largest;
    scales[row] = largest / LEVELS;
    for (let at = start; at < start + columns; at++)
      values[at] = ((block[at]! * factor + 128.5) | 0) - 128;
  }
  return true;
}
