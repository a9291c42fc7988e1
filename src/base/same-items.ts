export function sameItems<Item>(
  a: readonly Item[] | undefined,
  b: readonly Item[] | undefined,
): boolean {
  return a === b || (!!a && a.length === b?.length && a.every((item, i) => item === b[i]));
}
