import { combineHashes, hashText } from '../../features/hash';
import { BOUNDARY } from '../../lattice/lattice';
import type { TrainingOptions } from '../options';

const BIGRAM = hashText('tag[-1]');
const TRIGRAM = hashText('tag[-2]+tag[-1]');

/** Which tags a MEMM conditions on, and the features that they make. */
export class History {
  readonly order: number;
  /** -1 where the tags before are known first, +1 where those after are. */
  readonly direction: number;

  constructor(
    { order = 2, decoding }: TrainingOptions,
    private readonly tags: readonly string[],
  ) {
    this.order = order;
    this.direction = decoding === 'greedy-backward' ? 1 : -1;
  }

  /** The older and the previous tag of a position. */
  at(path: ArrayLike<number>, position: number): [number, number] {
    return [
      path[position + 2 * this.direction] ?? BOUNDARY,
      path[position + this.direction] ?? BOUNDARY,
    ];
  }

  /** A key for each order up to the model's. */
  keys(older: number, previous: number): number[] {
    const keys = [
      combineHashes(BIGRAM, previous),
      combineHashes(combineHashes(TRIGRAM, older), previous),
    ];
    return keys.slice(0, this.order);
  }

  describe(older: number, previous: number, index: number): string {
    const [sign, edge] = this.direction < 0 ? ['-', '⟨start⟩'] : ['+', '⟨end⟩'];
    const near = `tag[${sign}1]=${this.tags[previous] ?? edge}`;
    return index === 0 ? near : `tag[${sign}2]=${this.tags[older] ?? edge} + ${near}`;
  }
}
