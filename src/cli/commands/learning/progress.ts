import type { OnProgress } from '../../../learning/progress';
import { printError } from '../../streams';

const MILLISECONDS_BETWEEN = { terminal: 100, log: 2000 };
const CLEAR_LINE = '\r\x1b[K';

/** Shows the work's progress on standard error: in place on a terminal, else now and then. */
export async function withProgress<Result>(
  { quiet }: { quiet?: boolean },
  work: (onProgress: OnProgress) => Result | Promise<Result>,
): Promise<Result> {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  let next = quiet ? Infinity : 0;
  try {
    return await work((fraction, message) => {
      if (performance.now() < next) return;
      next = performance.now() + MILLISECONDS_BETWEEN[isTerminal ? 'terminal' : 'log'];
      const line = `${String(Math.floor(100 * fraction)).padStart(3)} %  ${message}`;
      if (isTerminal) process.stderr.write(CLEAR_LINE + line);
      else printError(line);
    });
  } finally {
    if (isTerminal && !quiet) process.stderr.write(CLEAR_LINE);
  }
}
