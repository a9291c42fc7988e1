// JSON Lines, or an array of objects. The file may be half typed, so nothing here fails.
import { nextMatch } from '../scanner';
import type { RecordLayout } from './cells';

interface State {
  /** 1 among the fields of a record. */
  depth: number;
  /** The field whose value comes next, as far as it has been read. */
  key: string;
  isInValue: boolean;
  isInString: boolean;
}

const MARK = /["{}[\]:,]/g;
const STRING_STOP = /["\\\r\n]/g;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g;
const LONGEST_KEY = 256;

function stringEnd(page: string, from: number): number {
  let stop = nextMatch(STRING_STOP, page, from);
  while (stop?.[0] === '\\') stop = nextMatch(STRING_STOP, page, stop.index + 2);
  return stop?.index ?? page.length;
}

function isKey(spelled: string, field: string): boolean {
  return spelled.replace(ESCAPE, (escape) => JSON.parse(`"${escape}"`) as string) === field;
}

export const jsonLayout = (field: string): RecordLayout<State> => ({
  initial: { depth: 0, key: '', isInValue: false, isInString: false },
  walk(page, state, findings) {
    let { depth, key, isInValue, isInString } = state;
    for (let at = 0; at < page.length;) {
      if (isInString) {
        const end = stringEnd(page, at);
        if (depth === 1 && !isInValue) key = (key + page.slice(at, end)).slice(0, LONGEST_KEY);
        else if (depth === 1 && isKey(key, field)) findings.onText?.({ start: at, end }, true);
        isInString = end === page.length;
        at = end + 1;
        continue;
      }
      const { 0: mark, index } = nextMatch(MARK, page, at) ?? { 0: '', index: page.length };
      at = index + 1;
      // A broken line costs only itself.
      if (mark === '{' && page[index - 1] === '\n' && depth > 0) {
        depth = 0;
        findings.onRecordEnd?.(index);
      }
      if (mark === '"') isInString = true;
      else if (mark === '{' || (mark === '[' && depth > 0)) depth++;
      else if ((mark === '}' || mark === ']') && depth > 0 && --depth === 0)
        findings.onRecordEnd?.(at);
      if (depth === 1 && mark === ':') isInValue = true;
      else if (depth === 1 && (mark === '{' || mark === ',')) [key, isInValue] = ['', false];
    }
    return { depth, key, isInValue, isInString };
  },
  escapesIn: (spelled) =>
    Array.from(spelled.matchAll(ESCAPE), ({ 0: escape, index }) => ({
      start: index,
      end: index + escape.length,
      characters: JSON.parse(`"${escape}"`) as string,
    })),
  brokenEscape: /(?<!\\)(?:\\ud[89ab][\da-f]{2})?(?:\\+(?:u[\da-f]{0,3})?)?$/i,
});
