interface Disposable {
  dispose(): unknown;
}

/** Disposes of what it owns when it is disposed of. */
export class DisposableStore implements Disposable {
  private readonly owned: Disposable[] = [];

  protected own<First extends Disposable>(first: First, ...rest: Disposable[]): First {
    this.owned.push(first, ...rest);
    return first;
  }

  dispose(): void {
    for (const item of this.owned.splice(0)) item.dispose();
  }
}
