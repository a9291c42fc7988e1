// Kernels work on raw addresses in an imported memory. A "row" is one f32 per tag, padded to a
// multiple of four; `rowBytes` is its size. A "chain" is tagCount + 2 rows: next, start, stop.
export { packRows, padRows } from './rows';
export { viterbi, viterbiEach } from './viterbi';
export { exponentiate, forwardBackward, softmax } from './forward-backward';
export { featureKeys } from './feature-keys';
export { decodeText } from './text';
export { addPlainTokens } from './plain-tokens';
export { findWords, layOutTokens, settleWords, startRecords } from './word-table';
export { hashAsciiWords } from './word-attributes';
export { hashListedValues } from './word-lists';
export { joinPlanes } from './planes';
export { indexRows } from './key-index';
export { addFeatures, scaleSums, sumRoles } from './scoring';
export { adagradRows, addToRows, dropFeatures, regularise, sumRows } from './learning';
export { shortlist, sumParts } from './tag-parts';
export { addScaled, dot, subtractBytes } from './vectors';
export { multiply, packMatrix, quantiseRows, widenBytes } from './matrices';
export { addAndNormalise, attend, gelu, poolWord, scaleBytes } from './transformer';
export { adam, addMasked, addProduct, addRectified, packPanels } from './network';
export { stepLstm, stepLstmBack } from './network';
