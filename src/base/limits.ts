/** Distinct tags in one model. A first-order lattice costs the square of this per token. */
export const MAX_TAGS = 2048;
