/** Long work as a generator. Each `yield` is a chance to pause it, or to drop it. */
export type Steps<Result> = Generator<undefined, Result, undefined>;

/** Takes all the steps, without a pause. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
