export interface ProgressOptions {
  /** The fraction runs from 0 to 1. */
  onProgress?: (fraction: number, message: string) => void;
  /** Cancels the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}
