// The models and the kernels both import this file.

/** The size that marks a row of weights as dense. A sparse row's is its number of entries, which is less. */
export const DENSE = 63;
