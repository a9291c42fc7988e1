import { PRESETS } from '../../src/features/presets';

const at = (name: string, ...offsets: number[]): string[] =>
  offsets.map((offset) => `${name}[${offset}]`);

// The values of the word lists: see dictionaryEntries and usageEntries.
const [wordNetTags, spelledWith, nameKinds, personOrTown, topic] = [1, 2, 3, 4, 5].map(
  (field) => `list:dictionary.${field}`,
) as Five;
const [usualTags, usualTag, coarseClass, fineClass, writtenWith] = [1, 2, 3, 4, 5].map(
  (field) => `list:usage.${field}`,
) as Five;
type Five = [string, string, string, string, string];

/** Only the last six span words, and so cost a look-up per token. */
export const UPOS_TEMPLATES = [
  ...PRESETS.default.filter((template) => !template.includes(']+')),
  ...at('case', -2, 2),
  ...at(wordNetTags, -1, 0, 1, 2),
  ...at(usualTags, -2, -1, 0, 1, 2),
  ...at(coarseClass, -1, 0, 1, 2),
  ...at(fineClass, -2, -1, 0, 1, 2),
  ...[wordNetTags, spelledWith, nameKinds, usualTags, writtenWith, fineClass].map(
    (name) => `${name}+case`,
  ),
  `${personOrTown}+${spelledWith}+case`,
  `${wordNetTags}+ending2`,
  'case[-1]+case+case[1]',
  `${usualTag}[1]+${usualTag}[2]`,
  'lower[-1]+lower',
  'lower+lower[1]',
  `lower+${usualTag}[-1]`,
  `lower+${usualTag}[1]`,
];

export const XPOS_TEMPLATES = [
  ...UPOS_TEMPLATES,
  ...[-1, 1].map((offset) => `${usualTags}+${usualTag}[${offset}]`),
  ...[-2, -1].map((offset) => `${usualTags}+lower[${offset}]`),
  `${usualTag}[-2]+${usualTag}[-1]`,
];

export const ENTITY_TEMPLATES = [
  'default',
  wordNetTags,
  usualTags,
  `${wordNetTags}+case`,
  ...at(topic, -1, 0, 1, 2),
  ...at(coarseClass, -2, -1, 0, 1, 2),
  ...at(fineClass, -4, -3, -2, -1, 0, 1, 2, 3, 4),
  ...[-1, 0, 1].flatMap((offset) =>
    [
      [spelledWith],
      [nameKinds],
      [personOrTown, spelledWith],
      [usualTags],
      [writtenWith],
      [fineClass],
    ].map((names) => [...names, 'case'].map((name) => `${name}[${offset}]`).join('+')),
  ),
  ...at('phrase:names', -1, 0, 1),
  'phrase:names+case',
  `phrase:names+${spelledWith}+case`,
  'lower[-1]+case',
  'case+lower[1]',
  `case+${topic}[1]+case[1]`,
  `${personOrTown}+case+${spelledWith}[1]+case[1]`,
  `${personOrTown}[-1]+case[-1]+${spelledWith}+case`,
  // The words around a name often tell its type.
  'lower[-2]+lower[-1]+case',
  'case+lower[1]+lower[2]',
  `case+case[1]+${fineClass}[2]+case[2]`,
  `case+${fineClass}[1]+case[1]`,
  `${fineClass}[-2]+case[-1]+case`,
  `${fineClass}[-1]+case[-1]+case`,
  `${coarseClass}[-1]+${coarseClass}+case`,
  `${coarseClass}+case+${coarseClass}[1]`,
  // A capital means less among capitals, and more on a word that seldom has one.
  at('case', -2, -1, 0).join('+'),
  at('case', 0, 1, 2).join('+'),
  at('case', -3, -2, -1, 0, 1, 2, 3).join('+'),
  `${spelledWith}+case[-1]+case+case[1]`,
  `${writtenWith}+case[-1]+case+case[1]`,
  `${spelledWith}+${writtenWith}+${personOrTown}+case`,
];
