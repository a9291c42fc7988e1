import type { Steps } from '../../base/steps';
import { PRIORITIES, type Priority } from '../protocol';

/** How long work goes on before new requests are looked at. */
const SLICE_MS = 4;

/** Takes turns among long pieces of work: the most urgent first, and equals in their order. */
export class Scheduler {
  private readonly waiting: { id: number; rank: number; steps: Steps<void> }[] = [];
  private isRunning = false;

  /** `pause` settles once the thread has taken in its messages. */
  constructor(private readonly pause: () => Promise<void>) {}

  /** The steps must not throw. */
  add(id: number, priority: Priority, steps: Steps<void>): void {
    const rank = PRIORITIES.indexOf(priority);
    const place = this.waiting.findLastIndex((other) => other.rank <= rank) + 1;
    this.waiting.splice(place, 0, { id, rank, steps });
    if (!this.isRunning) void this.run();
  }

  cancel(id: number): void {
    const at = this.waiting.findIndex((work) => work.id === id);
    if (at >= 0) this.waiting.splice(at, 1);
  }

  private async run(): Promise<void> {
    const { waiting } = this;
    this.isRunning = true;
    while (waiting.length > 0) {
      await this.pause();
      const until = performance.now() + SLICE_MS;
      while (waiting[0] && performance.now() < until) {
        if (waiting[0].steps.next().done) waiting.shift();
      }
    }
    this.isRunning = false;
  }
}
