/** Runs commands one after another, in the order of their keys, however long the engine takes. */
export class CommandQueue {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private moves = 0;

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** A command that has not ended yet will move the cursor. */
  get isMoving(): boolean {
    return this.moves > 0;
  }

  take<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    this.waiting++;
    const turn = this.last.then(work).finally(() => this.waiting--);
    this.last = turn.catch(() => undefined);
    return turn;
  }

  /** Queues a command that moves the cursor. */
  move<Result>(work: () => Promise<Result>): Promise<Result> {
    this.moves++;
    return this.take(() => work().finally(() => this.moves--));
  }
}
