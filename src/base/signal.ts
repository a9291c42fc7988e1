/** An event for code that cannot use the editor's. `on` has the shape of a `vscode.Event`. */
export class Signal<Value = void> {
  private readonly listeners = new Set<(value: Value) => unknown>();

  readonly on = (listener: (value: Value) => unknown): { dispose(): void } => {
    this.listeners.add(listener);
    return { dispose: () => void this.listeners.delete(listener) };
  };

  fire(value: Value): void {
    for (const listener of [...this.listeners]) listener(value);
  }
}
