import { paragraphsOf } from './draft';
import type { Scanner } from './scanner';

export const plainScanner: Scanner<undefined> = {
  initial: undefined,
  scan(page, _state, regions) {
    regions?.push(...paragraphsOf(page));
    return undefined;
  },
};
