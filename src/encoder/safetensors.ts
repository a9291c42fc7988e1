// A safetensors file: the size of a JSON header as a u64, the header, then the tensors' bytes.
import * as v from 'valibot';
import { InputError } from '../base/problem';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const HeaderSchema = v.objectWithRest(
  { __metadata__: v.nullish(v.record(v.string(), v.string()), {}) },
  v.object({ dtype: v.string(), shape: v.array(count), data_offsets: v.tuple([count, count]) }),
);

export interface Tensor {
  /** The tensor's number type, such as `F32` or `I8`. */
  type: string;
  shape: number[];
  bytes: Uint8Array;
}

export interface TensorFile {
  metadata: Record<string, string>;
  tensors: Map<string, Tensor>;
}

/** A tensor whose bytes are those of the file from `start` to `end`. */
export interface ListedTensor extends Omit<Tensor, 'bytes'> {
  start: number;
  end: number;
}

const MAX_HEADER_BYTES = 16 * 2 ** 20;

/** Where the header ends, judged by the file's first bytes. */
export function headerEndOf(start: Uint8Array, fileSize: number): number {
  if (fileSize === 0) throw new InputError('the file is empty');
  const view = new DataView(start.buffer, start.byteOffset);
  const size = start.length < 8 ? Infinity : Number(view.getBigUint64(0, true));
  if (size > MAX_HEADER_BYTES) throw new InputError('this is not a safetensors file');
  if (8 + size > fileSize) throw new InputError('the file is truncated');
  return 8 + size;
}

/** Lists a file's tensors. `head` is the file up to the end of its header. */
export function listTensors(head: Uint8Array, fileSize: number) {
  const header = v.safeParse(
    v.pipe(v.string(), v.parseJson(), HeaderSchema),
    new TextDecoder().decode(head.subarray(8)),
  );
  if (!header.success) throw new InputError('this is not a safetensors file');
  const { __metadata__: metadata, ...entries } = header.output;
  const listed = new Map<string, ListedTensor>();
  for (const [name, { dtype, shape, data_offsets: range }] of Object.entries(entries)) {
    const [start, end] = [head.length + range[0], head.length + range[1]];
    if (end > fileSize) throw new InputError('the file is truncated');
    listed.set(name, { type: dtype, shape, start, end });
  }
  return { metadata, listed };
}

export function readTensors(file: Uint8Array): TensorFile {
  const head = file.subarray(0, headerEndOf(file, file.length));
  const { metadata, listed } = listTensors(head, file.length);
  const tensors = new Map<string, Tensor>();
  for (const [name, { type, shape, start, end }] of listed)
    tensors.set(name, { type, shape, bytes: file.subarray(start, end) });
  return { metadata, tensors };
}

/** The values of an `F32` tensor: a view, where the file aligns them. */
export function floatsOf({ bytes }: Tensor): Float32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Float32Array(aligned.buffer, aligned.byteOffset, aligned.length >> 2);
}
