/** The text cut to `longest` characters, with an ellipsis as the last if any were cut. */
export function shortened(text: string, longest: number): string {
  // One character more than fits, were all of them surrogate pairs: the text may be huge.
  const characters = Array.from(text.slice(0, 2 * longest + 1));
  return characters.length > longest ? `${characters.slice(0, longest - 1).join('')}…` : text;
}
