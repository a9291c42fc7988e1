// JSON.parse rounds long numbers, makes 1 of 1.0, and moves keys that are numbers to the front.
// Here such numbers and keys become marked strings, which `formatExact` spells as they were.

const MARK = '\0#';
const ESCAPED_MARK = '\\u0000#';
const MAY_CHANGE = /\d{16}|\d[.eE][-+]?\d|-0|"\d+"\s*:/;
const PIECE = /"\d+"(?=\s*:)|"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/**
 * A parsed value that remembers how its numbers were written. `value` is what JSON.parse made of
 * `source`, which is empty if it is not at hand.
 */
export function exactValue<Value>(source: string, value: Value): Value {
  if (!MAY_CHANGE.test(source)) return value;
  const marked = source.replace(PIECE, (piece, at: number) => {
    if (!piece.startsWith('"'))
      return `${Number(piece)}` === piece ? piece : `"${ESCAPED_MARK}${piece}"`;
    const isKey =
      /^"\d+"$/.test(piece) && /^\s*:/.test(source.slice(at + piece.length).slice(0, 20));
    return isKey ? `"${ESCAPED_MARK}${piece.slice(1)}` : piece;
  });
  return marked.length === source.length ? value : (JSON.parse(marked) as Value);
}

export const plainKey = (key: string): string =>
  key.startsWith(MARK) ? key.slice(MARK.length) : key;

export const plainNumber = (value: unknown): unknown =>
  typeof value === 'string' && value.startsWith(MARK) ? Number(plainKey(value)) : value;

export function formatExact(value: unknown): string {
  const json = JSON.stringify(value);
  if (!json.includes(ESCAPED_MARK)) return json;
  return json.replace(
    /(?<!\\)"\\u0000#(-?\d[\d.eE+-]*)"(:?)/g,
    (_, number: string, colon: string) => (colon ? `"${number}":` : number),
  );
}
