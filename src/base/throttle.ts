/** Turns a burst of requests into one run, `delay` milliseconds after the first of them. */
export class Throttle {
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly delay: number,
    private readonly run: () => void,
  ) {}

  readonly request = (): void => {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.run();
    }, this.delay);
  };

  dispose(): void {
    clearTimeout(this.timer);
  }
}
