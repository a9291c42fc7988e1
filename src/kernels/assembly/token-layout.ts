// The memory that the feature extractor writes and the kernels read. Both import this file.
//
// A sentence is a row of tokens, padded at both ends. Each token is two addresses, of records that
// hold 32-bit hashes of values:
//
//   token:          | word's record | own record |
//   word's record:  | sums of weights, a row for each role | hashes of its attributes |
//   own record:     | hashes of what depends on the token's place |
//
// A program is its templates one after another, and each template is followed by its atoms:
//
//   template:  | seed | number of atoms |
//   atom:      | bytes from the present token to an address | bytes from there to the hash |
//
// A role is a pair like an atom, which leads to a row of sums.

/** The size of an address, a hash, or any number of a program. */
export const VALUE_BYTES = 4;

export const WORD_RECORD_AT = 0;
export const OWN_RECORD_AT = 4;
export const TOKEN_BYTES = 8;

export const ATOM_COUNT_AT = 4;
export const TEMPLATE_BYTES = 8;

export const IN_RECORD_AT = 4;
export const ATOM_BYTES = 8;

/** No template reads further from its token, so a sentence has so many tokens of padding at each end. */
export const MAX_OFFSET = 4;

/** The attributes that `hashAsciiWords` knows. A word that is too short has no prefix or suffix, and is its own ending. */
export const PREFIX = 0;
export const SUFFIX = 1;
export const ENDING = 2;
export const AS_WRITTEN = 3;
export const SHAPE = 4;
export const CASE = 5;
export const LENGTH = 6;
export const DIGITS = 7;

/** A slot of `findWords` is twelve letters, and then their word's number. */
export const WORD_SLOT_BYTES = 16;
