import { strideOf } from '../../../kernels/kernels';
import type { Pruning } from '../../../lattice/trellis';
import { NO_TAG } from '../../training';
import type { EncodedCorpus } from '../encoded-corpus';
import { Objective, type Prior } from '../objective';
import { ShortLattice } from './short-lattice';
import { PartSums } from './part-sums';
import type { TagParts } from './tag-parts';
import { TagRows } from './tag-rows';

/** The weight of the loss without the chain. */
const ALONE = 0.5;
/** The tags of a token that learning looks at, by what its words alone say. */
const SHORTLIST: Pruning = { beam: 6, maxStates: 12 };
/** A state with less of the mass than this teaches the chain nothing worth its time. */
const NEGLIGIBLE = 1e-3;

/**
 * The CRF's loss where the corpus's "tags" are parts of tags. A step from one tag to the next scores
 * each pair of their parts. The loss has a second term, the same without the chain, so that the
 * words alone rank the right tag high enough for it to be on the shortlist.
 */
export class PartsObjective extends Objective {
  private readonly sums: PartSums;
  private readonly lattice = new ShortLattice();
  /** A row of the tags' scores for each token. */
  private readonly emissions: number;
  private readonly tagStride: number;
  /** The parts of each tag, then the chain's rows for the start and the stop. */
  private readonly rows: (readonly number[])[];
  private readonly tagRows: TagRows;

  constructor(
    corpus: EncodedCorpus,
    private readonly parts: TagParts,
    prior?: Prior,
    private readonly pruning = SHORTLIST,
  ) {
    super(corpus, prior);
    const { arena, tagCount: partCount } = corpus;
    this.sums = new PartSums(arena, parts);
    this.emissions = this.sums.allocateRows(corpus.longest);
    this.tagStride = strideOf(parts.ofTags.length);
    this.rows = [...parts.ofTags, [partCount], [partCount + 1]];
    this.tagRows = new TagRows(corpus, this.rows, this.chain);
  }

  override use(weights: number): void {
    super.use(weights);
    this.tagRows.chainChanged();
  }

  override completeChainGradient(): void {
    this.tagRows.shareOut(this.chainGradient);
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
    for (let position = 0; position < length; position++)
      this.sums.write(
        this.emissionsAt(position),
        this.cells + position * this.corpus.rowBytes,
        true,
      );
  }

  private emissionsAt(position: number): number {
    return this.emissions + 4 * position * this.tagStride;
  }

  /** Gives each position its shortlist and its gold tag; if `isPinned`, just that where it has one. */
  private build(length: number, gold?: Int32Array, isPinned = false): void {
    const { lattice, sums, rows } = this;
    const { f32 } = this.corpus.arena;
    lattice.clear();
    lattice.addState(rows.length - 2, 0);
    lattice.endPosition();
    for (let position = 0; position < length; position++) {
      const [row, right] = [this.emissionsAt(position), gold?.[position] ?? NO_TAG];
      if (right !== NO_TAG) lattice.addState(right, f32[(row >> 2) + right]!);
      if (right === NO_TAG || !isPinned) {
        for (const tag of sums.shortlist(row, this.pruning))
          if (tag !== right) lattice.addState(tag, f32[(row >> 2) + tag]!);
      }
      lattice.endPosition();
    }
    lattice.addState(rows.length - 1, 0);
    lattice.endPosition();
    this.scoreSteps();
  }

  /** A step reads the chain's rows of the tag that it leaves; the last step reads the stop's. */
  private scoreSteps(): void {
    const { f32 } = this.corpus.arena;
    const { rows, tagRows } = this;
    const { firsts, tags, length } = this.lattice;
    const steps = this.lattice.stepScores();
    for (let at = 1, step = 0; at < length; at++) {
      const isLast = at === length - 1;
      for (let from = firsts[at - 1]!; from < firsts[at]!; from++) {
        const row = tagRows.sumOf(isLast ? rows.length - 1 : tags[from]!);
        for (let to = firsts[at]!; to < firsts[at + 1]!; to++) {
          const own = rows[tags[isLast ? from : to]!]!;
          let score = 0;
          for (let index = 0; index < own.length; index++) score += f32[row + own[index]!]!;
          steps[step++] = score;
        }
      }
    }
  }

  /** Adds `weight` times the parts and pairs of parts that the lattice expects, and returns log Z. */
  private expect(weight: number): number {
    const { f32 } = this.corpus.arena;
    const { rows, tagRows } = this;
    const logZ = this.lattice.sum();
    if (!Number.isFinite(logZ)) return NaN;
    const { firsts, tags, length, stateShares, stepShares } = this.lattice;
    for (let at = 1, step = 0; at < length; at++) {
      const first = firsts[at]!;
      const end = firsts[at + 1]!;
      const isLast = at === length - 1;
      for (let from = firsts[at - 1]!; from < first; from++, step += end - first) {
        if (this.mayApproximate && stateShares[from]! < NEGLIGIBLE) continue;
        if (at > 1) this.addToToken(at - 2, tags[from]!, weight * stateShares[from]!);
        const row = tagRows.gradientOf(isLast ? rows.length - 1 : tags[from]!);
        for (let to = first; to < end; to++) {
          const own = rows[tags[isLast ? from : to]!]!;
          const amount = weight * stepShares[step + to - first]!;
          for (let index = 0; index < own.length; index++) f32[row + own[index]!]! += amount;
        }
      }
    }
    return logZ;
  }

  /** The loss of a softmax over each tagged token's states, whose gradient it adds. */
  private withoutChain(gold: Int32Array): number {
    const { f32 } = this.corpus.arena;
    const { firsts, tags } = this.lattice;
    let loss = 0;
    gold.forEach((right, position) => {
      if (right === NO_TAG) return;
      const [first, end, from] = [
        firsts[position + 1]!,
        firsts[position + 2]!,
        this.emissionsAt(position) >> 2,
      ];
      const oddsOf = (state: number) => Math.exp(f32[from + tags[state]!]! - f32[from + right]!);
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
