/** How long work goes on before it lets other work run. */
const SLICE_MS = 8;

/** For long work on a thread that has to stay responsive: `await slices.breathe()` after each small step. */
export class Slices {
  private began = performance.now();

  async breathe(): Promise<void> {
    if (performance.now() - this.began < SLICE_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.began = performance.now();
  }
}
