import { jsonFormat } from '../json/read';
import { listWriter, spansOfTokens } from '../json/record-writers';
import { CodePoints } from '../standoff';
import type { Format } from '../format';

export const spacy = {
  title: 'spaCy pairs',
  extension: '.json',
  hint: 'Texts and their entities, for Example.from_dict',
  ...jsonFormat('spacy', 'spans'),
  write: () =>
    listWriter(({ text }, tokens) => {
      const points = new CodePoints(text);
      const entities = spansOfTokens(tokens).map(({ start, end, type }) => [
        points.fromUnits(start),
        points.fromUnits(end),
        type,
      ]);
      return JSON.stringify([text, { entities }]);
    }),
} satisfies Format;
