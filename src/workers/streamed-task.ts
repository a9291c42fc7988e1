import { Dropped } from './engine';

/** Runs a long reading, and keeps the last value that it has yielded. */
export class StreamedTask<Value> {
  value: Value | undefined;
  private key: unknown[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private running: AbortController | undefined;

  constructor(
    private readonly onProgress: (isDone: boolean) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Starts the work anew after `delay`, unless it was last started for the same key. */
  run(key: unknown[], start: (signal: AbortSignal) => AsyncIterable<Value>, delay = 0): void {
    if (key.every((part, index) => part === this.key[index])) return;
    this.stop();
    this.key = key;
    const { signal } = (this.running = new AbortController());
    const work = async () => {
      for await (const value of start(signal)) {
        if (signal.aborted) throw new Dropped();
        this.value = value;
        this.onProgress(false);
      }
      this.onProgress(true);
    };
    this.timer = setTimeout(() => void work().catch(this.onError), delay);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.running?.abort();
    this.key = [];
  }
}
