import { LINE_TESTS } from './line-attributes';

const at = (name: string, ...offsets: number[]): string[] =>
  offsets.map((offset) => `${name}[${offset}]`);
const affixes = (kind: string, longest: number): string[] =>
  Array.from({ length: longest }, (_, index) => `${kind}${index + 1}`);

const mccallum = ['bias', ...[...LINE_TESTS.keys()].flatMap((name) => at(name, -1, 0))];

/** Models store the templates themselves, so presets are free to improve. */
export const PRESETS = {
  default: [
    'bias',
    'word',
    'digits',
    'length',
    ...at('lower', -2, -1, 0, 1, 2),
    ...at('shape', -1, 0, 1),
    ...affixes('prefix', 4),
    ...affixes('suffix', 5),
    ...at('ending3', -1, 1),
    ...at('ending2', -1, 1),
    'case+ending2',
    'lower[-1]+lower[0]',
    'lower[0]+lower[1]',
    'case[-1]+case[0]+case[1]',
  ],
  ratnaparkhi: ['bias', ...at('word', -1, 0, 1), ...affixes('prefix', 4), ...affixes('suffix', 4)],
  spelling: ['bias', 'lower', 'case', 'hasDigit', 'hasHyphen', ...affixes('suffix', 3)],
  mccallum,
  lines: [
    ...mccallum,
    'firstWord',
    'case',
    'shape',
    ...at('indent', -1, 0, 1),
    ...at('lastCharacter', -1, 0),
    'indent[0]+indent[1]',
    'blank[-1]+blank[0]+blank[1]',
  ],
} satisfies Record<string, string[]>;

function isPreset(name: string): name is keyof typeof PRESETS {
  return Object.hasOwn(PRESETS, name);
}

/**
 * Replaces the names of presets by their templates. A column or word list that no template
 * mentions gets the usual ones.
 */
export function expandTemplates(
  features: readonly string[],
  columns: readonly number[],
  listNames: readonly string[],
): string[] {
  const templates = features.flatMap((feature) =>
    isPreset(feature) ? PRESETS[feature] : [feature],
  );
  // `list:name.2` counts as a mention of `list:name`.
  const used = new Set(templates.flatMap((template) => template.split(/[\s+[\]]+|\.[1-9]\b/)));
  for (const name of columns.map((column) => `column${column}`)) {
    if (used.has(name)) continue;
    templates.push(
      ...at(name, -2, -1, 0, 1, 2),
      ...[-2, -1, 0, 1].map((first) => at(name, first, first + 1).join('+')),
      ...[-2, -1, 0].map((first) => at(name, first, first + 1, first + 2).join('+')),
      ...[-1, 0, 1].map((offset) => `lower[0]+${name}[${offset}]`),
      ...[-1, 1].map((offset) => `lower[${offset}]+${name}[0]`),
    );
  }
  for (const name of listNames) {
    if (used.has(`list:${name}`) || used.has(`phrase:${name}`)) continue;
    templates.push(...at(`phrase:${name}`, -1, 0, 1), `phrase:${name}[0]+case[0]`);
  }
  return templates;
}
