import type * as vscode from 'vscode';
import { Dropped } from '../../workers/engine';

/** Runs work whose requests to the engine are dropped with the token. Undefined if they were. */
export async function unlessCancelled<Result>(
  token: vscode.CancellationToken,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const controller = new AbortController();
  const listener = token.onCancellationRequested(() => controller.abort());
  try {
    return await work(controller.signal);
  } catch (error) {
    if (error instanceof Dropped) return undefined;
    throw error;
  } finally {
    listener.dispose();
  }
}
