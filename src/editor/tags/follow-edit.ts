interface Edit {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

/**
 * Moves ranges, given as pairs of offsets, as the editor moves decorations. A range starts at NaN
 * once the editor's result cannot be foreseen. `growsAtEnd`: text typed at an end joins the range.
 */
export function followEdit(offsets: number[], edit: Edit, growsAtEnd: boolean): void {
  const { rangeOffset: from, rangeLength, text } = edit;
  const [to, growth] = [from + rangeLength, text.length - rangeLength];
  const isReplacement = rangeLength > 0 && text.length > 0;
  const takesEnd = rangeLength === 0 ? growsAtEnd : !isReplacement;
  for (let i = 0; i < offsets.length; i += 2) {
    const start = offsets[i]!;
    const end = offsets[i + 1]!;
    if (end < from) continue;
    const isAfter = start > to || (start === to && !isReplacement);
    const isAround = start < from && (end > to || (end === to && takesEnd));
    offsets[i] = isAfter ? start + growth : isAround ? start : NaN;
    offsets[i + 1] = end + growth;
  }
}
