import { paragraphsOf } from './draft';
import type { Scanner } from './scanner';
import { lastCueEnd, withCuesJoined } from './subtitles';

export const plainScanner: Scanner<undefined> = {
  initial: undefined,
  scan(page, _state, regions) {
    regions?.push(...withCuesJoined(page, paragraphsOf(page)));
    return undefined;
  },
  pageEnd: (page, _state, otherwise) => lastCueEnd(page) || otherwise(),
};
