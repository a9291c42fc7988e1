/** Long work as a generator. Each `yield` is a chance to pause it, or to drop it. */
export type Steps<Result> = Generator<undefined, Result, undefined>;
