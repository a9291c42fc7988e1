// What the sentence splitter needs to know of a token. An ordinary one has none of these.
export const ENDS_WITH_STOP = 1;
export const STARTS_LINE = 2;
export const STARTS_PARAGRAPH = 4;
