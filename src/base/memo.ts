/** Remembers up to `capacity` results, then starts afresh. Keys pass through `keep` first. */
export function memoised<Key, Value>(
  capacity: number,
  compute: (key: Key) => Value,
  keep = (key: Key) => key,
): (key: Key) => Value {
  const results = new Map<Key, Value>();
  return (key) => {
    let value = results.get(key);
    if (value === undefined) {
      if (results.size >= capacity) results.clear();
      const kept = keep(key);
      results.set(kept, (value = compute(kept)));
    }
    return value;
  };
}

/** A copy of a substring that does not keep the text it was cut from alive. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** Caches a function of an object that never changes. A result lasts as long as its object. */
export function weaklyMemoised<Key extends object, Value>(compute: (key: Key) => Value) {
  const results = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    let value = results.get(key);
    if (value === undefined) results.set(key, (value = compute(key)));
    return value;
  };
}

export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
