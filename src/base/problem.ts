/** Something wrong at a place in a user's file. Lines and columns count from 1. */
export interface Problem {
  file: string;
  line: number;
  column: number;
  cause: string;
  /** The input was read all the same, and nothing is left out. */
  isWarning?: boolean;
}

export function formatProblem({ file, line, column, cause }: Problem): string {
  return `${file}:${line}:${column}: ${cause}`;
}

/** Input that cannot be used. The message is for the user; no host shows a stack for it. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problem: Problem | undefined;

  constructor(cause: string | Problem) {
    super(typeof cause === 'string' ? cause : formatProblem(cause));
    this.problem = typeof cause === 'string' ? undefined : cause;
  }
}

/** A request that makes no sense whatever the input, such as an option of another algorithm. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
