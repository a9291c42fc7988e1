import { OUTSIDE } from '../document/iob';
import { masked } from '../lattice/constraints';
import type { Pins } from './decode';
import type { Model } from './model';

const isInner = (tag: string | undefined) => !!tag?.startsWith('I');

/** The model with one more rule: a confirmed span ends where it was confirmed to end. */
export function withSpansClosed(model: Model, pins: Pins | undefined): Model {
  if (!pins || model.info.scheme !== 'iob2') return model;
  const allowed = model.info.tags.flatMap((tag, index) => (isInner(tag) ? [] : index));
  const mask = pins.map((pin, at) => {
    const previous = pins[at - 1] ?? OUTSIDE;
    if (pin !== undefined || previous === OUTSIDE) return undefined;
    // A word that was typed into the middle of a span has no pin yet.
    return isInner(pins.slice(at).find(Boolean)) ? undefined : allowed;
  });
  if (!mask.some(Boolean)) return model;
  return { ...model, lattice: (input) => masked(model.lattice(input), mask) };
}
