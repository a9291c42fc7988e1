import { memoised } from '../base/memo';
import type { Token } from './sentence';

const tokensTagged = memoised(1000, (tag: string | undefined) =>
  memoised(50_000, (text: string): Token => Object.freeze({ text, hidden: undefined, tag })),
);

/** One object for all like tokens. That saves a project's memory, and the time of copying it to a worker. */
export const sharedToken = (text: string, tag: string | undefined, hidden?: boolean): Token =>
  hidden ? { text, hidden, tag } : tokensTagged(tag)(text);
