/** UTF-16 code units in one token. A longer run is cut between graphemes. */
export const MAX_TOKEN_LENGTH = 512;

/** Tokens in one sentence of raw text. A longer one is cut at the best place in its second half. */
export const MAX_SENTENCE_TOKENS = 256;

/** UTF-16 code units in one block of prose. A longer paragraph is cut between sentences. */
export const MAX_BLOCK_LENGTH = 8192;
