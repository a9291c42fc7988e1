export function activate(): void {
  return undefined;
}
