import { shortlist } from '../../../lattice/shortlist';
import type { Pruning } from '../../../lattice/trellis';
import { UNTAGGED } from '../../training';
import type { EncodedCorpus } from '../encoded-corpus';
import { Objective, type Prior } from '../objective';
import { ShortLattice } from './short-lattice';
import { PartSums, type TagParts } from './tag-parts';

/** The weight of the loss without the chain. */
const ALONE = 0.5;
/** The tags of a token that learning looks at, by what its words alone say. */
const SHORTLIST: Pruning = { beam: 6, maxStates: 12 };
/** A state with less of the mass than this teaches the chain nothing worth its time. */
const NEGLIGIBLE = 1e-3;
const [START, STOP] = [-1, -2];

/**
 * The CRF's loss where the corpus's "tags" are parts of tags. A step from one tag to the next scores
 * each pair of their parts. The loss has a second term, the same without the chain, so that the
 * words alone rank the right tag high enough for it to be on the shortlist.
 */
export class PartsObjective extends Objective {
  private readonly sums: PartSums;
  private readonly lattice = new ShortLattice();
  /** `emissions[position * tagCount + tag]` */
  private readonly emissions: Float32Array;
  private readonly listed: Int32Array;
  private readonly row: number;

  constructor(
    corpus: EncodedCorpus,
    private readonly parts: TagParts,
    prior?: Prior,
    private readonly pruning = SHORTLIST,
  ) {
    super(corpus, prior);
    this.sums = new PartSums(parts.ofTags);
    this.emissions = new Float32Array(corpus.longest * parts.ofTags.length);
    this.listed = new Int32Array(parts.ofTags.length);
    this.row = corpus.arena.allocate(corpus.rowBytes);
  }

  gradient(sentence: number, references: number): number {
    const { arena, stride } = this.corpus;
    const gold = this.goldOf(sentence);
    this.score(sentence, references);
    this.sumTags(gold.length);
    arena.floats(this.tokenGradients, gold.length * stride).fill(0);
    this.build(gold.length, gold, true);
    const pinnedLogZ = this.expect(-1);
    this.build(gold.length, gold, false);
    const loss = this.expect(1) - pinnedLogZ + this.withoutChain(gold);
    return Number.isFinite(loss) ? loss : NaN;
  }

  protected override predict(sentence: number): void {
    const length = this.corpus.lengthOf(sentence);
    this.sumTags(length);
    this.build(length);
    this.corpus.arena.i32.set(this.lattice.bestPath(), this.path >> 2);
  }

  private sumTags(length: number): void {
    const { arena, stride } = this.corpus;
    const { biases } = this.parts;
    for (let position = 0; position < length; position++) {
      const to = position * biases.length;
      this.emissions.set(biases, to);
      this.sums.add(this.emissions, to, arena.f32, (this.cells >> 2) + position * stride);
    }
  }

  /** Gives each position its shortlist and its gold tag; if `isPinned`, just that where it has one. */
  private build(length: number, gold?: Int32Array, isPinned = false): void {
    const { lattice, emissions, listed } = this;
    const tagCount = listed.length;
    lattice.clear();
    lattice.addState(START, 0);
    lattice.endPosition();
    for (let position = 0; position < length; position++) {
      const [from, right] = [position * tagCount, gold?.[position] ?? UNTAGGED];
      if (right !== UNTAGGED) lattice.addState(right, emissions[from + right]!);
      const isOpen = right === UNTAGGED || !isPinned;
      const count = isOpen ? shortlist(listed, emissions, from, tagCount, this.pruning) : 0;
      for (let at = 0; at < count; at++)
        if (listed[at] !== right) lattice.addState(listed[at]!, emissions[from + listed[at]!]!);
      lattice.endPosition();
    }
    lattice.addState(STOP, 0);
    lattice.endPosition();
    this.scoreSteps();
  }

  /** The rows of the chain that a state reads. Those of the ends come after the parts'. */
  private rowsOf(tag: number): readonly number[] {
    return this.parts.ofTags[tag] ?? [this.corpus.tagCount + (tag === START ? 0 : 1)];
  }

  private scoreSteps(): void {
    const { arena, stride, rowBytes } = this.corpus;
    const { f32, kernels } = arena;
    const { firsts, tags, length } = this.lattice;
    const steps = this.lattice.stepScores();
    const row = this.row >> 2;
    for (let at = 1, step = 0; at < length; at++) {
      const isLast = at === length - 1;
      for (let from = firsts[at - 1]!; from < firsts[at]!; from++) {
        f32.fill(0, row, row + stride);
        for (const part of this.rowsOf(isLast ? STOP : tags[from]!))
          kernels.addScaled(this.row, this.row, 1, this.chain + part * rowBytes, stride);
        for (let to = firsts[at]!; to < firsts[at + 1]!; to++) {
          const own = this.rowsOf(tags[isLast ? from : to]!);
          let score = 0;
          for (let index = 0; index < own.length; index++) score += f32[row + own[index]!]!;
          steps[step++] = score;
        }
      }
    }
  }

  /** Adds `weight` times the parts and pairs of parts that the lattice expects, and returns log Z. */
  private expect(weight: number): number {
    const { arena, stride, rowBytes } = this.corpus;
    const { f32, kernels } = arena;
    const logZ = this.lattice.sum();
    if (!Number.isFinite(logZ)) return NaN;
    const { firsts, tags, length, stateShares, stepShares } = this.lattice;
    const row = this.row >> 2;
    for (let at = 1, step = 0; at < length; at++) {
      const [first, end, isLast] = [firsts[at]!, firsts[at + 1]!, at === length - 1];
      for (let from = firsts[at - 1]!; from < first; from++, step += end - first) {
        if (this.mayApproximate && stateShares[from]! < NEGLIGIBLE) continue;
        if (at > 1) this.addToToken(at - 2, tags[from]!, weight * stateShares[from]!);
        f32.fill(0, row, row + stride);
        for (let to = first; to < end; to++) {
          const [own, share] = [
            this.rowsOf(tags[isLast ? from : to]!),
            stepShares[step + to - first]!,
          ];
          for (let index = 0; index < own.length; index++) f32[row + own[index]!]! += share;
        }
        for (const part of this.rowsOf(isLast ? STOP : tags[from]!)) {
          const target = this.chainGradient + part * rowBytes;
          kernels.addScaled(target, target, weight, this.row, stride);
        }
      }
    }
    return logZ;
  }

  /** The loss of a softmax over each tagged token's states, whose gradient it adds. */
  private withoutChain(gold: Int32Array): number {
    const { emissions, listed } = this;
    const { firsts, tags } = this.lattice;
    let loss = 0;
    gold.forEach((right, position) => {
      if (right === UNTAGGED) return;
      const [first, end, from] = [
        firsts[position + 1]!,
        firsts[position + 2]!,
        position * listed.length,
      ];
      const oddsOf = (state: number) =>
        Math.exp(emissions[from + tags[state]!]! - emissions[from + right]!);
      let total = 0;
      for (let state = first; state < end; state++) total += oddsOf(state);
      for (let state = first; state < end; state++)
        this.addToToken(position, tags[state]!, (ALONE * oddsOf(state)) / total);
      this.addToToken(position, right, -ALONE);
      loss += ALONE * Math.log(total);
    });
    return loss;
  }

  private addToToken(position: number, tag: number, amount: number): void {
    const { arena, stride } = this.corpus;
    const [row, own] = [(this.tokenGradients >> 2) + position * stride, this.parts.ofTags[tag]!];
    for (let index = 0; index < own.length; index++) arena.f32[row + own[index]!]! += amount;
  }
}
