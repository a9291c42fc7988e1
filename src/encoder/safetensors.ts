// A safetensors file: the size of a JSON header as a u64, the header, then the tensors' bytes.
import * as v from 'valibot';
import { InputError } from '../base/problem';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const HeaderSchema = v.objectWithRest(
  { __metadata__: v.optional(v.record(v.string(), v.string()), {}) },
  v.object({ dtype: v.string(), shape: v.array(count), data_offsets: v.tuple([count, count]) }),
);

export interface Tensor {
  /** Such as `F32` or `I8`. */
  type: string;
  shape: number[];
  bytes: Uint8Array;
}

export interface TensorFile {
  metadata: Record<string, string>;
  tensors: Map<string, Tensor>;
}

export function readTensors(file: Uint8Array): TensorFile {
  const size = file.length < 8 ? 0 : new DataView(file.buffer, file.byteOffset).getUint32(0, true);
  const header = v.safeParse(
    v.pipe(v.string(), v.parseJson(), HeaderSchema),
    size > file.length ? '' : new TextDecoder().decode(file.subarray(8, 8 + size)),
  );
  if (!header.success) throw new InputError('this is not a safetensors file');
  const { __metadata__: metadata, ...listed } = header.output;
  const data = file.subarray(8 + size);
  const tensors = new Map<string, Tensor>();
  for (const [name, { dtype, shape, data_offsets: range }] of Object.entries(listed)) {
    if (range[1] > data.length) throw new InputError('the file is truncated');
    tensors.set(name, { type: dtype, shape, bytes: data.subarray(...range) });
  }
  return { metadata, tensors };
}

/** The values of an `F32` tensor: a view, where the file aligns them. */
export function floatsOf({ bytes }: Tensor): Float32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Float32Array(aligned.buffer, aligned.byteOffset, aligned.length >> 2);
}
