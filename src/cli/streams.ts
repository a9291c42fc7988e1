import { fstatSync, writeFile } from 'node:fs';
import { errorCode, fileError } from '../files/errors';

/** Whoever read standard output has had enough, as with `| head`. That is no failure. */
export class OutputClosed extends Error {}

// `print` hears of a failed write through its callback; without a listener it would also crash.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

/** Writes to standard output, and waits until it has been taken. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // Node's own stream does not notice when a file takes only part of what is written.
    if (fstatSync(1).isFile()) {
      writeFile(1, text, (error) =>
        error ? reject(fileError(error, 'standard output', 'write')) : resolve(),
      );
      return;
    }
    process.stdout.write(text, (error) => {
      if (!error) resolve();
      else if (errorCode(error) === 'EPIPE') reject(new OutputClosed());
      else reject(fileError(error, 'standard output', 'write'));
    });
  });
}

/** Writes a line to standard error. A file's name or words cannot send commands to the terminal. */
export function printError(line: string): void {
  process.stderr.write(`${line.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')}\n`);
}
