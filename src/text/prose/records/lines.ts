import { lineEnd } from '../scanner';
import type { RecordLayout } from './cells';

export const lineLayout: RecordLayout<undefined> = {
  initial: undefined,
  walk(page, _state, findings) {
    for (let start = 0, end; start < page.length; start = end + 1) {
      end = lineEnd(page, start);
      const textEnd = page[end - 1] === '\r' ? end - 1 : end;
      if (textEnd > start) findings.onText?.({ start, end: textEnd }, false);
      if (end < page.length) findings.onRecordEnd?.(end + 1);
    }
    return undefined;
  },
  escapesIn: () => [],
};
