/** Distinct tags in one model. A first-order lattice costs the square of this per token. */
export const MAX_TAGS = 2048;
/** Threads that tag by default. Each holds its own copy of the model. */
export const MOST_THREADS = 8;
