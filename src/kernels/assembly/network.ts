// What a recurrent network needs to run and to learn, on rows of f32. Steps are in bytes.

/** So many terms of a product are summed at a time, which keeps its right side in the cache. */
const BLOCK: usize = 256;
/** Four rows of a product's left side, interleaved. */
const FOUR_ROWS = memory.data(<i32>BLOCK * 16, 16);

/** Lays out the right side of a product in panels of eight columns. */
export function packPanels(
  target: usize,
  source: usize,
  inner: usize,
  columns: usize,
  innerStep: usize,
  columnStep: usize,
): void {
  for (let column: usize = 0; column < columns; column += 8) {
    let from = source + column * columnStep;
    for (const end = target + inner * 32; target < end; target += 32, from += innerStep) {
      if (columnStep == 4) {
        v128.store(target, v128.load(from));
        v128.store(target, v128.load(from, 16), 16);
      } else {
        for (let at: usize = 0; at < 8; at++)
          store<f32>(target + at * 4, load<f32>(from + at * columnStep));
      }
    }
  }
}

/** target += left · panels, where target is rows × columns and left is rows × inner. */
export function addProduct(
  target: usize,
  left: usize,
  rowStep: usize,
  innerStep: usize,
  rows: usize,
  inner: usize,
  panels: usize,
  columns: usize,
): void {
  for (let first: usize = 0; first < inner; first += BLOCK) {
    const terms = min(BLOCK, inner - first);
    for (let row: usize = 0; row < rows; row += 4) {
      const count = min<usize>(4, rows - row);
      for (let own: usize = 0; own < count; own++) {
        const from = left + (row + own) * rowStep + first * innerStep;
        for (let term: usize = 0; term < terms; term++)
          store<f32>(FOUR_ROWS + term * 16 + own * 4, load<f32>(from + term * innerStep));
      }
      for (let column: usize = 0; column < columns; column += 8) {
        const cell = target + (row * columns + column) * 4;
        const panel = panels + (column * inner + first * 8) * 4;
        if (count == 1) addOneRow(cell, panel, terms);
        else addFourRows(cell, columns * 4, count, panel, terms);
      }
    }
  }
}

function addTo(cell: usize, low: v128, high: v128): void {
  v128.store(cell, f32x4.add(v128.load(cell), low));
  v128.store(cell, f32x4.add(v128.load(cell, 16), high), 16);
}

function addOneRow(cell: usize, panel: usize, terms: usize): void {
  let low = f32x4.splat(0);
  let high = low;
  for (let at = FOUR_ROWS, end = at + terms * 16; at < end; at += 16, panel += 32) {
    const x = v128.load32_splat(at);
    low = f32x4.add(low, f32x4.mul(x, v128.load(panel)));
    high = f32x4.add(high, f32x4.mul(x, v128.load(panel, 16)));
  }
  addTo(cell, low, high);
}

function addFourRows(cell: usize, rowBytes: usize, count: usize, panel: usize, terms: usize): void {
  let a0 = f32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  for (let at = FOUR_ROWS, end = at + terms * 16; at < end; at += 16, panel += 32) {
    const low = v128.load(panel);
    const high = v128.load(panel, 16);
    let x = v128.load32_splat(at);
    a0 = f32x4.add(a0, f32x4.mul(x, low));
    a1 = f32x4.add(a1, f32x4.mul(x, high));
    x = v128.load32_splat(at, 4);
    b0 = f32x4.add(b0, f32x4.mul(x, low));
    b1 = f32x4.add(b1, f32x4.mul(x, high));
    x = v128.load32_splat(at, 8);
    c0 = f32x4.add(c0, f32x4.mul(x, low));
    c1 = f32x4.add(c1, f32x4.mul(x, high));
    x = v128.load32_splat(at, 12);
    d0 = f32x4.add(d0, f32x4.mul(x, low));
    d1 = f32x4.add(d1, f32x4.mul(x, high));
  }
  addTo(cell, a0, a1);
  addTo(cell + rowBytes, b0, b1);
  if (count > 2) addTo(cell + 2 * rowBytes, c0, c1);
  if (count > 3) addTo(cell + 3 * rowBytes, d0, d1);
}

/** target += left × right, number by number. */
export function addMasked(target: usize, left: usize, right: usize, count: usize): void {
  for (let at: usize = 0; at < count * 4; at += 16) {
    const product = f32x4.mul(v128.load(left + at), v128.load(right + at));
    v128.store(target + at, f32x4.add(v128.load(target + at), product));
  }
}

/** target += source where gate > 0, and a tenth of it elsewhere: a leaky ReLU, or its gradient. */
export function addRectified(target: usize, source: usize, gate: usize, count: usize): void {
  for (let at: usize = 0; at < count * 4; at += 16) {
    const x = v128.load(source + at);
    const isOpen = f32x4.gt(v128.load(gate + at), f32x4.splat(0));
    const passed = v128.bitselect(x, f32x4.mul(x, f32x4.splat(0.1)), isOpen);
    v128.store(target + at, f32x4.add(v128.load(target + at), passed));
  }
}

/** Lambert's continued fraction to seven terms, which is within 1e-4 up to where it reaches 1. */
function tanh(given: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(given, f32x4.splat(-4.97)), f32x4.splat(4.97));
  const square = f32x4.mul(x, x);
  let above = f32x4.add(square, f32x4.splat(378));
  above = f32x4.add(f32x4.mul(above, square), f32x4.splat(17325));
  above = f32x4.add(f32x4.mul(above, square), f32x4.splat(135135));
  let below = f32x4.add(f32x4.mul(f32x4.splat(28), square), f32x4.splat(3150));
  below = f32x4.add(f32x4.mul(below, square), f32x4.splat(62370));
  below = f32x4.add(f32x4.mul(below, square), f32x4.splat(135135));
  return f32x4.div(f32x4.mul(x, above), below);
}

function sigmoid(x: v128): v128 {
  const half = f32x4.splat(0.5);
  return f32x4.add(half, f32x4.mul(half, tanh(f32x4.mul(half, x))));
}

/**
 * One step of an LSTM whose input gate is 1 − its forget gate. A row of `gates` has the scores of the
 * forget gate f, the candidate g and the output gate o, and is left with their activations.
 *
 *   cell = f · previous + (1 − f) · g,   output = o · cell
 */
export function stepLstm(
  outputs: usize,
  cells: usize,
  previous: usize,
  gates: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width * 4;
  for (let at: usize = 0; at < rows * bytes; gates += 2 * bytes) {
    for (const end = at + bytes; at < end; at += 16, gates += 16) {
      const f = sigmoid(v128.load(gates));
      const g = tanh(v128.load(gates + bytes));
      const o = sigmoid(v128.load(gates + 2 * bytes));
      const cell = f32x4.add(g, f32x4.mul(f, f32x4.sub(v128.load(previous + at), g)));
      v128.store(gates, f);
      v128.store(gates + bytes, g);
      v128.store(gates + 2 * bytes, o);
      v128.store(cells + at, cell);
      v128.store(outputs + at, f32x4.mul(o, cell));
    }
  }
}

/** The gradient of `stepLstm`. `ofCells` is left with the gradient of the previous cells. */
export function stepLstmBack(
  ofGates: usize,
  ofOutputs: usize,
  ofCells: usize,
  cells: usize,
  previous: usize,
  gates: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width * 4;
  const one = f32x4.splat(1);
  for (let at: usize = 0, gate: usize = 0; at < rows * bytes; gate += 2 * bytes) {
    for (const end = at + bytes; at < end; at += 16, gate += 16) {
      const f = v128.load(gates + gate);
      const g = v128.load(gates + gate + bytes);
      const o = v128.load(gates + gate + 2 * bytes);
      const passed = f32x4.mul(v128.load(ofOutputs + at), o);
      const ofCell = f32x4.add(v128.load(ofCells + at), passed);
      const ofG = f32x4.mul(ofCell, f32x4.sub(one, f));
      const gap = f32x4.sub(v128.load(previous + at), g);
      v128.store(ofGates + gate, f32x4.mul(f32x4.mul(ofG, f), gap));
      v128.store(ofGates + gate + bytes, f32x4.mul(ofG, f32x4.sub(one, f32x4.mul(g, g))));
      const ofO = f32x4.mul(f32x4.mul(passed, v128.load(cells + at)), f32x4.sub(one, o));
      v128.store(ofGates + gate + 2 * bytes, ofO);
      v128.store(ofCells + at, f32x4.mul(ofCell, f));
    }
  }
}

/** One step of AdamW, which also clears the gradient. `kept` is what weight decay leaves of a value. */
export function adam(
  values: usize,
  gradient: usize,
  means: usize,
  squares: usize,
  count: usize,
  step: f32,
  momentum: f32,
  memory: f32,
  kept: f32,
): void {
  // Keeps the moments of a weight that is seldom used from becoming denormal, which is slow.
  const tiny = f32x4.splat(1e-16);
  for (let at: usize = 0; at < count * 4; at += 16) {
    const own = f32x4.add(v128.load(gradient + at), tiny);
    const gap = f32x4.sub(v128.load(means + at), own);
    const mean = f32x4.add(own, f32x4.mul(gap, f32x4.splat(momentum)));
    const now = f32x4.mul(own, own);
    const before = f32x4.sub(v128.load(squares + at), now);
    const square = f32x4.add(now, f32x4.mul(before, f32x4.splat(memory)));
    const spread = f32x4.add(f32x4.sqrt(square), f32x4.splat(1e-4));
    const move = f32x4.div(f32x4.mul(mean, f32x4.splat(step)), spread);
    v128.store(values + at, f32x4.sub(f32x4.mul(v128.load(values + at), f32x4.splat(kept)), move));
    v128.store(means + at, mean);
    v128.store(squares + at, square);
    v128.store(gradient + at, f32x4.splat(0));
  }
}
