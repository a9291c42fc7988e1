import { jsonFormat } from '../json/read';
import { lineOf } from '../json/record-layout';
import type { Format } from '../format';

export const json = {
  title: 'JSON Lines of tokens',
  extension: '.jsonl',
  hint: 'With offsets and probabilities',
  ...jsonFormat('json', 'json'),
  showsProbability: true,
  holds: ['fields'],
  writesApart: true,
  write: () => ({
    sentence({ tokens, logProbability, wordsLogProbability, kBest, doc }) {
      const shown = tokens.map(({ text, tag, p, start, end, marginals }) => {
        return { text, tag, p, start, end, marginals };
      });
      return lineOf({ tokens: shown, logProbability, wordsLogProbability, kBest }, doc);
    },
  }),
} satisfies Format;
