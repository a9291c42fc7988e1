import type { Family } from './tag-names';

/** A colour of the user's theme, or a made-up one: an OKLCH hue in degrees and one of two shades. */
export type TagColor = { family: Family } | { hue: number; deep: boolean };

const HUES = 12;

/** The slots whose hues are near the theme colours of the entity types. */
const TAKEN: Partial<Record<Family, number>> = {
  person: 0,
  product: 2,
  date: 3,
  location: 5,
  event: 7,
  organization: 8,
  work: 10,
};

/** FNV-1a */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return value >>> 0;
}

/** Each round of twelve slots changes the shade; every second round falls between earlier hues. */
function colorOfSlot(slot: number): TagColor {
  const round = Math.floor(slot / HUES);
  const between = ((round >> 1) * 0.618) % 1;
  return { hue: Math.round(((slot % HUES) + between) * 3600) / (10 * HUES), deep: round % 2 === 1 };
}

/**
 * Gives every label without a family a colour of its own. A label's hue comes from its name, so it
 * is the same in every tag set unless a label that sorts before it has taken that hue.
 */
export function assignColors(
  labels: readonly string[],
  familyOf: (label: string) => Family | undefined,
): Map<string, TagColor> {
  const colors = new Map<string, TagColor>();
  const taken = new Set<number | undefined>();
  for (const label of labels) {
    const family = familyOf(label);
    if (!family) continue;
    colors.set(label, { family });
    taken.add(TAKEN[family]);
  }
  for (const label of labels.filter((each) => !colors.has(each)).sort()) {
    // Steps of five visit all twelve hues, and land far from the one that was taken.
    const slotAt = (step: number) => step - (step % HUES) + ((hash(label) + 5 * step) % HUES);
    let step = 0;
    while (taken.has(slotAt(step))) step++;
    taken.add(slotAt(step));
    colors.set(label, colorOfSlot(slotAt(step)));
  }
  return colors;
}

/** CSS for a made-up colour: as text, readable on the theme's background, or as a faint tint. */
export function cssOf(
  { hue, deep }: { hue: number; deep: boolean },
  theme: 'dark' | 'light',
  use: 'text' | 'tint',
): string {
  if (use === 'tint') return `oklch(0.7 0.14 ${hue} / ${deep ? 0.38 : 0.22})`;
  const lightness = (theme === 'dark' ? 0.81 : 0.52) - (deep ? 0.12 : 0);
  return `oklch(${lightness.toFixed(2)} ${theme === 'dark' ? 0.1 : 0.13} ${hue})`;
}
