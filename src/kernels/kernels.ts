import { InputError } from '../base/problem';
import { KERNELS } from './kernels.generated';

type Address = number;

/** The exports of `assembly/`, where each is described. */
export interface Kernels {
  padRows(target: Address, source: Address, count: number, tagCount: number): void;
  packRows(rows: Address, count: number, tagCount: number): void;
  viterbi(
    cells: Address,
    length: number,
    chain: Address,
    tagCount: number,
    beam: number,
    active: Address,
    path: Address,
  ): 0 | 1;
  viterbiEach(
    emissions: Address,
    first: number,
    ends: Address,
    count: number,
    cells: Address,
    chain: Address,
    tagCount: number,
    beam: number,
    active: Address,
    paths: Address,
  ): void;
  exponentiate(target: Address, source: Address, bytes: number, sharpness: number): number;
  softmax(row: Address, rowBytes: number): number;
  forwardBackward(
    cells: Address,
    length: number,
    factors: Address,
    tagCount: number,
    sharpness: number,
    floor: number,
    marginals: Address,
    counts: Address,
    countWeight: number,
    scratch: Address,
  ): number;
  featureKeys(
    keys: Address,
    records: Address,
    length: number,
    program: Address,
    templateCount: number,
  ): void;
  decodeText(target: Address, source: Address, length: number): void;
  addPlainTokens(
    text: Address,
    length: number,
    index: number,
    longest: number,
    fused: Address,
    abbreviations: Address,
    prefixes: Address,
    tokens: Address,
    capacity: number,
  ): number;
  findWords(
    ids: Address,
    text: Address,
    origin: number,
    starts: Address,
    ends: Address,
    count: number,
    slots: Address,
    slotBits: number,
    misses: Address,
    keys: Address,
  ): number;
  settleWords(ids: Address, count: number, misses: Address, missCount: number): void;
  layOutTokens(
    tokens: Address,
    ids: Address,
    length: number,
    records: Address,
    recordBytes: number,
    before: Address,
    after: Address,
  ): void;
  startRecords(
    records: Address,
    recordBytes: number,
    offset: number,
    keptBytes: number,
    tokens: Address,
    values: Address,
    rowBytes: number,
    count: number,
  ): void;
  hashAsciiWords(
    values: Address,
    rowBytes: number,
    text: Address,
    ends: Address,
    count: number,
    attributes: Address,
    attributeCount: number,
  ): number;
  hashListedValues(
    rows: Address,
    rowBytes: number,
    count: number,
    keys: Address,
    keyCount: number,
    labelNumbers: Address,
    labels: Address,
    labelEnds: Address,
    labelCount: number,
    fields: Address,
    fieldCount: number,
  ): void;
  joinPlanes(target: Address, planes: Address, planeBytes: number, count: number): void;
  indexRows(
    keys: Address,
    sizes: Address,
    count: number,
    filter: Address,
    buckets: Address,
    bucketCount: number,
    weights: Address,
    start: number,
    weightCount: number,
    tagCount: number,
  ): number;
  addFeatures(
    rows: Address,
    count: number,
    rowStep: number,
    keys: Address,
    perRow: number,
    filter: Address,
    buckets: Address,
    bucketCount: number,
    weights: Address,
    tagCount: number,
    queues: Address,
  ): number;
  sumRoles(
    rows: Address,
    rowBytes: number,
    records: Address,
    length: number,
    roles: Address,
    roleCount: number,
  ): void;
  scaleSums(
    scores: Address,
    rows: Address,
    rowBytes: number,
    count: number,
    tagCount: number,
    unit: number,
  ): void;
  sumParts(
    target: Address,
    initial: Address,
    scores: Address,
    nodes: Address,
    nodeCount: number,
    leaves: Address,
    tagCount: number,
    sums: Address,
  ): void;
  shortlist(target: Address, row: Address, tagCount: number, beam: number, most: number): number;
  dropFeatures(
    target: Address,
    source: Address,
    count: number,
    perRow: number,
    rate: number,
    seed: number,
  ): void;
  sumRows(
    rows: Address,
    count: number,
    rowBytes: number,
    initial: Address,
    initialStep: number,
    references: Address,
    perRow: number,
    weights: Address,
    tags: Address,
    scale: number,
  ): void;
  addToRows(
    gradients: Address,
    count: number,
    rowBytes: number,
    references: Address,
    perRow: number,
    weights: Address,
    tags: Address,
    scale: number,
  ): void;
  adagradRows(
    gradients: Address,
    count: number,
    rowBytes: number,
    references: Address,
    perRow: number,
    weights: Address,
    tags: Address,
    squares: Address,
    rate: number,
    negligible: number,
  ): void;
  regularise(
    weights: Address,
    squares: Address,
    count: number,
    rate: number,
    l1: number,
    l2: number,
  ): void;
  dot(left: Address, right: Address, count: number): number;
  addScaled(target: Address, left: Address, scale: number, right: Address, count: number): void;
  packMatrix(
    packed: Address,
    source: Address,
    outputs: number,
    inputs: number,
    isWide: boolean,
  ): void;
  quantiseRows(
    target: Address,
    steps: Address,
    source: Address,
    count: number,
    width: number,
    levels: number,
  ): void;
  widenBytes(target: Address, source: Address, count: number): void;
  multiply(
    target: Address,
    rows: Address,
    steps: Address,
    count: number,
    packed: Address,
    scales: Address,
    biases: Address,
    outputs: number,
    inputs: number,
  ): void;
  addAndNormalise(
    rows: Address,
    added: Address,
    count: number,
    width: number,
    gains: Address,
    biases: Address,
    epsilon: number,
  ): void;
  gelu(values: Address, count: number): void;
  attend(
    target: Address,
    source: Address,
    count: number,
    width: number,
    headWidth: number,
    scratch: Address,
  ): void;
  poolWord(
    target: Address,
    first: Address,
    last: Address,
    centres: Address,
    scales: Address,
    width: number,
  ): void;
  scaleBytes(target: Address, source: Address, scale: number, count: number): void;
  subtractBytes(target: Address, left: Address, right: Address, count: number): void;
  packPanels(
    target: Address,
    source: Address,
    inner: number,
    columns: number,
    innerStep: number,
    columnStep: number,
  ): void;
  addProduct(
    target: Address,
    left: Address,
    rowStep: number,
    innerStep: number,
    rows: number,
    inner: number,
    panels: Address,
    columns: number,
  ): void;
  addMasked(target: Address, left: Address, right: Address, count: number): void;
  addRectified(target: Address, source: Address, gate: Address, count: number): void;
  stepLstm(
    outputs: Address,
    cells: Address,
    previous: Address,
    gates: Address,
    rows: number,
    width: number,
  ): void;
  stepLstmBack(
    ofGates: Address,
    ofOutputs: Address,
    ofCells: Address,
    cells: Address,
    previous: Address,
    gates: Address,
    rows: number,
    width: number,
  ): void;
  adam(
    values: Address,
    gradient: Address,
    means: Address,
    squares: Address,
    count: number,
    step: number,
    momentum: number,
    memory: number,
    kept: number,
  ): void;
}

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

// Every host has WebAssembly, but only the DOM's library declares it.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => Memory;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

let compiled: object | undefined;

function newMemory(pages: number): Memory {
  try {
    return new WebAssembly.Memory({ initial: pages });
  } catch {
    throw new InputError(
      'There is no room for WebAssembly’s memory. Raise the limit on virtual memory (ulimit -v), or start Node with --disable-wasm-trap-handler.',
    );
  }
}

export function instantiateKernels(pages: number): { kernels: Kernels; memory: Memory } {
  if (!compiled) {
    const binary = atob(KERNELS);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    compiled = new WebAssembly.Module(bytes);
  }
  const memory = newMemory(pages);
  return { kernels: new WebAssembly.Instance(compiled, { env: { memory } }).exports, memory };
}

/** The number of scores in a kernel's row: the tag count, rounded up to whole SIMD vectors. */
export function strideOf(tagCount: number): number {
  return (tagCount + 3) & ~3;
}
