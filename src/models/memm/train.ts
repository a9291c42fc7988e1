import { argMax } from '../../base/numbers';
import type { ExtraFeatures } from '../linear/encoded-corpus';
import { encode, fit, optimiserFor } from '../linear/fit';
import { Objective } from '../linear/objective';
import { NO_TAG, type Trainer } from '../training';
import { History } from './history';
import { MEMM } from './scorer';

/** The sum of -log p(tag | gold history, words) over tagged tokens. */
export class MemmObjective extends Objective {
  gradient(sentence: number, references: number): number {
    const {
      arena: { f32, kernels },
      stride,
      rowBytes,
    } = this.corpus;
    const gold = this.goldOf(sentence);
    this.score(sentence, references);
    f32.copyWithin(
      this.tokenGradients >> 2,
      this.cells >> 2,
      (this.cells >> 2) + gold.length * stride,
    );
    let loss = 0;
    for (let position = 0; position < gold.length; position++) {
      const row = (this.tokenGradients >> 2) + position * stride;
      const tag = gold[position]!;
      if (tag === NO_TAG) {
        f32.fill(0, row, row + stride);
        continue;
      }
      loss -= f32[row + tag]!;
      loss += kernels.softmax(row << 2, rowBytes);
      f32[row + tag]! -= 1;
    }
    return loss;
  }

  /** Predicts each token alone, given its gold history. */
  protected override predict(sentence: number): void {
    const { arena, stride, tagCount } = this.corpus;
    for (let position = 0; position < this.corpus.lengthOf(sentence); position++) {
      arena.i32[(this.path >> 2) + position] = argMax(
        arena.f32,
        (this.cells >> 2) + position * stride,
        tagCount,
      );
    }
  }
}

export function historyFeatures(history: History): ExtraFeatures {
  return {
    perToken: history.order,
    // A history that holds an untagged token makes no feature.
    keys({ tags }, position) {
      const isUntagged = (distance: number): boolean =>
        tags[position + distance * history.direction] === NO_TAG;
      const known = isUntagged(1) ? 0 : isUntagged(2) ? 1 : 2;
      return history.keys(...history.at(tags, position)).fill(0, known);
    },
    describe: ({ tags }, position, index) => history.describe(...history.at(tags, position), index),
  };
}

export const trainMemm: Trainer = (task) => {
  const extra = historyFeatures(new History(task.options, task.tags));
  const objective = new MemmObjective(encode(task, { extra }));
  return fit(task, objective, optimiserFor(task, objective), MEMM);
};
