import { forwardBackward } from '../lattice/inference';
import { solve } from '../models/decode';
import type { Algorithm, Model } from '../models/model';
import { NO_TAG, type Example } from '../models/training';

/** Enough wrong tags to fix the temperature to within a few per cent. */
const ENOUGH_ERRORS = 500;
/** The number of wrong tags at which the data and the usual temperature weigh alike. */
const PRIOR_ERRORS = 5;
/** How far the log of a right temperature tends to be from that of the usual one. */
const USUAL_SPREAD = 0.1;
const [LOWEST, HIGHEST] = [Math.log(0.05), Math.log(50)];

/** Where fitting starts from. A perceptron's weights stop growing once they are right. */
export function usualTemperature(algorithm: Algorithm, base: Model | undefined): number {
  return base?.info.algorithm === algorithm
    ? base.info.temperature
    : algorithm === 'perceptron'
      ? 0.5
      : 1;
}

/**
 * The temperature at which the model expects to get as many held-out tags wrong as it does.
 * Unlike likelihood, this is not swayed by a few gold tags that the model rules out altogether.
 */
export function fitTemperature(model: Model, heldOut: readonly Example[]): number {
  const cases: (ReturnType<typeof solve> & Pick<Example, 'tags'>)[] = [];
  let errors = 0;
  for (const example of spreadOut(heldOut)) {
    const solution = solve(model, example);
    cases.push({ ...solution, tags: example.tags });
    errors += example.tags.filter(
      (tag, position) => tag !== NO_TAG && tag !== solution.path[position],
    ).length;
    if (errors >= ENOUGH_ERRORS && solution.lattice.transitions.kind === 'steps') break;
  }

  /** log(expected errors / errors), which grows about in step with the log of the temperature. */
  const excess = (logTemperature: number): number => {
    let expected = 0;
    for (const { lattice, pruning, path, tags } of cases) {
      const { marginals } = forwardBackward(lattice, {
        pruning,
        temperature: Math.exp(logTemperature),
      });
      path.forEach((tag, position) => {
        if (tags[position] !== NO_TAG)
          expected += 1 - marginals[position * lattice.tagCount + tag]!;
      });
    }
    return Math.log((Math.max(0, expected) + 0.5) / (errors + 0.5));
  };

  let [at, gap, slope] = [0, excess(0), 1.5];
  for (let step = 0; step < 8 && Math.abs(gap) > 0.015; step++) {
    const next = Math.min(HIGHEST, Math.max(LOWEST, at - Math.max(-1, Math.min(1, gap / slope))));
    if (next === at) break;
    const nextGap = excess(next);
    [at, gap, slope] = [next, nextGap, Math.max(0.2, (nextGap - gap) / (next - at))];
  }
  const usual = Math.log(model.info.temperature);
  // The fit's own variance shrinks with the errors; a distance that it explains is mostly undone.
  const noise = 1 / (errors + 1);
  const lean = Math.max(
    PRIOR_ERRORS / (errors + PRIOR_ERRORS),
    noise / Math.max((at - usual) ** 2, noise + USUAL_SPREAD ** 2),
  );
  return Number(Math.exp(at + lean * (usual - at)).toPrecision(4));
}

/** An order in which any beginning samples the whole. */
function spreadOut<Item>(items: readonly Item[]): Item[] {
  const STRANDS = 8;
  return Array.from({ length: STRANDS }, (_, strand) =>
    items.filter((_item, index) => index % STRANDS === strand),
  ).flat();
}
