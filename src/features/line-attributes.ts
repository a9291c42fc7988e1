/** What McCallum et al. (2000) ask of a line. */
export const LINE_TESTS: ReadonlyMap<string, RegExp> = new Map([
  ['beginsWithNumber', /^\s*\p{Nd}/u],
  ['beginsWithOrdinal', /^\s*\(?(\p{Nd}+(\.\p{Nd}+)*|\p{L}|[ivx]{2,4}|[IVX]{2,4})[.)]/u],
  ['beginsWithPunctuation', /^\s*[\p{P}\p{S}]/u],
  [
    'beginsWithQuestionWord',
    /^\s*(who|whom|whose|what|when|where|why|which|how|is|are|can|do|does|should)\b/i,
  ],
  ['beginsWithSubject', /^\s*subject\b/i],
  ['blank', /^\s*$/],
  ['containsAlphanumeric', /[\p{L}\p{N}]/u],
  ['containsBracketedNumber', /[[(]\p{Nd}[\p{Nd}.]*[\])]/u],
  ['containsHttp', /http/i],
  ['containsNonSpace', /\S/],
  ['containsNumber', /\p{Nd}/u],
  ['containsPipe', /\|/],
  ['containsQuestionMark', /\?/],
  ['endsWithQuestionMark', /\?\s*$/],
  ['firstLetterIsCapital', /^\P{L}*\p{Lu}/u],
  ['indented1To4', /^ {1,4}\S/],
  ['indentedMore', /^( {5}| {0,4}\t)\s*\S/],
]);
