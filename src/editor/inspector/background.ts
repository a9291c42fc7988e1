const SLICE_MS = 8;

/** Runs a generator a few milliseconds at a time, and keeps the last value that it has yielded. */
export class Background<Value> {
  value: Value | undefined;
  private key: unknown[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly onProgress: (isDone: boolean) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Starts the work anew after `delay`, unless it was last started for the same key. */
  run(key: unknown[], start: () => Iterator<Value | undefined>, delay = 0): void {
    if (key.every((part, index) => part === this.key[index])) return;
    this.stop();
    this.key = key;
    const work = start();
    const advance = () => {
      const until = performance.now() + SLICE_MS;
      try {
        let step;
        do {
          step = work.next();
          if (!step.done) this.value = step.value ?? this.value;
        } while (!step.done && performance.now() < until);
        if (!step.done) this.timer = setTimeout(advance);
        this.onProgress(!!step.done);
      } catch (error) {
        this.onError(error);
      }
    };
    this.timer = setTimeout(advance, delay);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.key = [];
  }
}
