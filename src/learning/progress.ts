/** `fraction` runs from 0 to 1. */
export type OnProgress = (fraction: number, message: string) => void;

/** The progress of step `index` of `count` equal steps, as progress of the whole. */
export function stepOf(
  onProgress: OnProgress | undefined,
  index: number,
  count: number,
  message: string,
): OnProgress {
  return (fraction) => onProgress?.((index + fraction) / count, message);
}
