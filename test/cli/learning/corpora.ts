import { toyEntities, toySentences } from '../../support/toy-corpus';

const slashOf = (sentences) =>
  sentences
    .map(({ tokens }) => `${tokens.map(({ text, tag }) => `${text}/${tag}`).join(' ')}\n`)
    .join('');

const UPOS = { D: 'DET', A: 'ADJ', N: 'NOUN', V: 'VERB' };

/** The toy tags are the XPOS layer. */
const conlluOf = (sentences) =>
  sentences
    .map(({ tokens }) =>
      tokens.map(
        ({ text, tag }, at) => `${at + 1}\t${text}\t_\t${UPOS[tag]}\t${tag}\t_\t_\t_\t_\t_\n`,
      ),
    )
    .map((rows) => `${rows.join('')}\n`)
    .join('');

export const CORPORA = {
  'train.txt': slashOf(toySentences(120)),
  'test.txt': slashOf(toySentences(40, 2)),
  'names.txt': slashOf(toyEntities(60)),
  'both.conllu': conlluOf(toySentences(60)),
};
