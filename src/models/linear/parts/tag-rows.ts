import { DENSE } from '../../../kernels/assembly/row-size';
import type { EncodedCorpus } from '../encoded-corpus';

/**
 * For each tag, the sum of its parts' rows of the chain, and that sum's gradient. The chain changes
 * once in many sentences, so a sum is made, and a gradient shared out, only once in that time.
 */
export class TagRows {
  private readonly references: number[];
  private readonly sums: number;
  private readonly gradients: number;
  private readonly zeros: number;
  private readonly isSummed: Uint8Array;
  private readonly hasGradient: Uint8Array;

  /** `rows` has the chain's rows for each tag. */
  constructor(
    private readonly corpus: EncodedCorpus,
    private readonly rows: readonly (readonly number[])[],
    private readonly chain: number,
  ) {
    const { arena, stride, rowBytes } = corpus;
    this.references = rows.map((own) =>
      arena.storeIntegers(own.map((row) => ((row * stride) << 6) | DENSE)),
    );
    this.sums = arena.allocate(rows.length * rowBytes);
    this.gradients = arena.allocate(rows.length * rowBytes);
    this.zeros = arena.allocate(rowBytes);
    this.isSummed = new Uint8Array(rows.length);
    this.hasGradient = new Uint8Array(rows.length);
  }

  chainChanged(): void {
    this.isSummed.fill(0);
  }

  /** An index into the arena's floats. */
  sumOf(tag: number): number {
    const { arena, rowBytes } = this.corpus;
    const row = this.sums + tag * rowBytes;
    if (this.isSummed[tag]) return row >> 2;
    const [references, count] = [this.references[tag]!, this.rows[tag]!.length];
    arena.kernels.sumRows(row, 1, rowBytes, this.zeros, 0, references, count, this.chain, 0, 1);
    this.isSummed[tag] = 1;
    return row >> 2;
  }

  /** An index into the arena's floats, to add to. */
  gradientOf(tag: number): number {
    this.hasGradient[tag] = 1;
    return (this.gradients + tag * this.corpus.rowBytes) >> 2;
  }

  shareOut(chainGradient: number): void {
    const { arena, stride, rowBytes } = this.corpus;
    this.rows.forEach((own, tag) => {
      if (!this.hasGradient[tag]) return;
      const row = this.gradients + tag * rowBytes;
      for (const part of own) {
        const target = chainGradient + part * rowBytes;
        arena.kernels.addScaled(target, target, 1, row, stride);
      }
      arena.floats(row, stride).fill(0);
    });
    this.hasGradient.fill(0);
  }
}
