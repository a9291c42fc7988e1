import { jsonFormat } from '../json/read';
import { lineOf } from '../json/record-layout';
import type { Format } from '../format';
import { shownFrame, shownSyntax } from '../treebank';

export const json = {
  title: 'JSON Lines of tokens',
  extension: '.jsonl',
  hint: 'With offsets and probabilities',
  ...jsonFormat('json', 'json'),
  showsProbability: true,
  holds: ['fields', 'parses', 'frames'],
  holdsLayers: true,
  writesApart: true,
  write: () => ({
    sentence({ tokens, layers, syntax, frames, logProbability, wordsLogProbability, kBest, doc }) {
      const shown = tokens.map(({ text, tag, p, start, end, marginals }, word) => {
        const token = { text, tag, p, start, end, marginals };
        if (!syntax && !layers) return token;
        const further = layers?.map(
          ({ name, tokens: { [word]: own } }) =>
            [name, { tag: own!.tag, p: own!.p, marginals: own!.marginals }] as const,
        );
        return {
          ...token,
          ...(syntax && shownSyntax(syntax[word]!, word)),
          layers: further && Object.fromEntries(further),
        };
      });
      const predicates = frames?.map(shownFrame);
      return lineOf({ tokens: shown, predicates, logProbability, wordsLogProbability, kBest }, doc);
    },
  }),
} satisfies Format;
