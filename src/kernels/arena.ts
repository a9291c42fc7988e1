import { InputError } from '../base/problem';
import { instantiateKernels, type Kernels, type Memory } from './kernels';

const PAGE = 65_536;
/** Addresses stay below 2³¹, so that shifts and Int32Arrays hold them. */
const MAX_BYTES = 2 ** 31 - PAGE;

/** A memory with the kernels that work in it. It is freed as a whole, by the garbage collector. */
export class Arena {
  readonly kernels: Kernels;
  /** Views of the whole memory. `allocate` replaces them, so never keep one across it. */
  f32!: Float32Array;
  i32!: Int32Array;
  i16!: Int16Array;
  i8!: Int8Array;
  private readonly memory: Memory;
  /** The first page holds the kernels' own tables. */
  private used = PAGE;

  /** Each growth counts as a new allocation and so prompts a garbage collection: say how many bytes to expect. */
  constructor(expectedBytes = 15 * PAGE) {
    const pages = Math.ceil(Math.min(MAX_BYTES, PAGE + expectedBytes) / PAGE);
    ({ kernels: this.kernels, memory: this.memory } = instantiateKernels(pages));
    this.view();
  }

  /** The address of zeroed bytes, aligned to a cache line, with room after for a vector's overrun. */
  allocate(bytes: number): number {
    const address = this.used;
    const end = address + Math.ceil((bytes + 16) / 64) * 64;
    if (end > MAX_BYTES) {
      throw new InputError(
        'This needs more than 2 GB of memory. Use less data, fewer tags or fewer features.',
      );
    }
    this.used = end;
    const size = this.memory.buffer.byteLength;
    if (end > size) {
      // Untouched pages cost nothing.
      this.memory.grow(Math.ceil((Math.min(MAX_BYTES, Math.max(end, size * 2)) - size) / PAGE));
      this.view();
    }
    return address;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(values.length * 4);
    this.i32.set(values, address >> 2);
    return address;
  }

  /** Stores the values, with zeros after them up to `count`, and returns their address. */
  storeFloats(values: ArrayLike<number>, count = values.length): number {
    const address = this.allocate(count * 4);
    this.f32.set(values, address >> 2);
    return address;
  }

  /** A view that lasts until the next `allocate`. */
  floats(address: number, count: number): Float32Array {
    return this.f32.subarray(address >> 2, (address >> 2) + count);
  }

  private view(): void {
    const { buffer } = this.memory;
    this.f32 = new Float32Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.i16 = new Int16Array(buffer);
    this.i8 = new Int8Array(buffer);
  }
}

/** Reusable room in an arena. Growing moves it and loses its contents. */
export class Scratch {
  private address = 0;
  private size = -1;

  constructor(private readonly arena: Arena) {}

  reserve(bytes: number): number {
    if (bytes > this.size) {
      const size = Math.max(bytes, this.size * 2, 4096);
      this.address = this.arena.allocate(size);
      this.size = size;
    }
    return this.address;
  }
}
