/** A lattice with few tags at each position, and its own scores for the steps between them. */
export class ShortLattice {
  /** Position i has the states from `firsts[i]` to `firsts[i + 1]`. The first and the last are the ends. */
  readonly firsts: number[] = [0];
  readonly tags: number[] = [];
  private readonly emissions: number[] = [];
  /** The scores of all steps, by the state that they leave and then the one that they reach. */
  private steps = new Float64Array(1024);
  /** After `sum`, the share of all paths that take each step, and that pass each state. */
  stepShares = new Float64Array(1024);
  stateShares = new Float64Array(256);
  private forward = new Float64Array(256);
  private backward = new Float64Array(256);
  private stepCount = 0;

  get length(): number {
    return this.firsts.length - 1;
  }

  clear(): void {
    this.firsts.length = 1;
    this.tags.length = this.emissions.length = 0;
  }

  addState(tag: number, emission: number): void {
    this.tags.push(tag);
    this.emissions.push(emission);
  }

  endPosition(): void {
    this.firsts.push(this.tags.length);
  }

  /** Makes room for the steps' scores, which the caller is to write. */
  stepScores(): Float64Array {
    const { firsts, tags } = this;
    this.stepCount = 0;
    for (let at = 1; at < this.length; at++)
      this.stepCount += (firsts[at]! - firsts[at - 1]!) * (firsts[at + 1]! - firsts[at]!);
    if (this.stepCount > this.steps.length) {
      this.steps = new Float64Array(2 * this.stepCount);
      this.stepShares = new Float64Array(2 * this.stepCount);
    }
    if (tags.length > this.forward.length) {
      this.forward = new Float64Array(2 * tags.length);
      this.backward = new Float64Array(2 * tags.length);
      this.stateShares = new Float64Array(2 * tags.length);
    }
    return this.steps;
  }

  /** Scaled forward-backward. Returns log Z, which is not finite where the scores are too extreme. */
  sum(): number {
    const { firsts, emissions, steps, stepShares, stateShares, forward, backward, length } = this;
    let [logZ, step] = [0, 0];
    forward.fill(0)[0] = 1;
    for (let at = 1; at < length; at++) {
      const [before, first, end] = [firsts[at - 1]!, firsts[at]!, firsts[at + 1]!];
      const firstStep = step;
      let [top, total] = [-Infinity, 0];
      for (let to = first; to < end; to++) top = Math.max(top, emissions[to]!);
      for (let from = before; from < first; from++) {
        for (let to = first; to < end; to++, step++) {
          stepShares[step] = Math.exp(steps[step]! + emissions[to]! - top);
          forward[to]! += forward[from]! * stepShares[step]!;
        }
      }
      for (let to = first; to < end; to++) total += forward[to]!;
      for (let to = first; to < end; to++) forward[to]! /= total;
      for (let each = firstStep; each < step; each++) stepShares[each]! /= total;
      logZ += top + Math.log(total);
    }
    backward[firsts[length - 1]!] = 1;
    for (let at = length - 1; at > 0; at--) {
      const [before, first, end] = [firsts[at - 1]!, firsts[at]!, firsts[at + 1]!];
      for (let from = first - 1; from >= before; from--) {
        let onward = 0;
        for (let to = end - 1; to >= first; to--) {
          const part = stepShares[--step]! * backward[to]!;
          stepShares[step] = forward[from]! * part;
          onward += part;
        }
        backward[from] = onward;
        stateShares[from] = forward[from]! * onward;
      }
    }
    return logZ;
  }

  /** The tags of the best path, without the ends. */
  bestPath(): number[] {
    const { firsts, emissions, steps, forward: best, backward: origins, length } = this;
    best.fill(-Infinity)[0] = 0;
    for (let at = 1, step = 0; at < length; at++) {
      for (let from = firsts[at - 1]!; from < firsts[at]!; from++) {
        for (let to = firsts[at]!; to < firsts[at + 1]!; to++) {
          const score = best[from]! + steps[step++]! + emissions[to]!;
          if (score <= best[to]!) continue;
          best[to] = score;
          origins[to] = from;
        }
      }
    }
    const path: number[] = [];
    for (let state = origins[firsts[length - 1]!]!; state > 0; state = origins[state]!)
      path.push(this.tags[state]!);
    return path.reverse();
  }
}
