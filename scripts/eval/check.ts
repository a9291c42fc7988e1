import { Random } from '../../src/base/random';
import type { Sentence, Token } from '../../src/corpus/sentence';
import { iob2Of, spansOf } from '../../src/document/iob';
import { checkLabels, type Finding } from '../../src/learning/check';
import { readData } from '../data';
import { percent, startTable, timed } from './markdown';

const SEEDS = [1, 2, 3];

/** Changes tags in place, and returns the tokens of each mistake. */
type Spoil = (sentences: Sentence[], random: Random) => Token[][];

const changeTags: Spoil = (sentences, random) => {
  const tokens = sentences.flatMap((sentence) => sentence.tokens);
  const tags = [...new Set(tokens.map(({ tag }) => tag))];
  const chosen = random.shuffled(tokens).slice(0, Math.round(0.01 * tokens.length));
  for (const token of chosen)
    token.tag = tags.filter((tag) => tag !== token.tag)[random.below(tags.length - 1)];
  return chosen.map((token) => [token]);
};

/** An entity is given another type, or overlooked. */
const changeEntities: Spoil = (sentences, random) => {
  const entities = sentences.flatMap(({ tokens }) =>
    spansOf(tokens.map(({ tag }) => tag)).map(({ start, end, type }) => ({
      type,
      tokens: tokens.slice(start, end),
    })),
  );
  const types = [...new Set(entities.map(({ type }) => type))];
  const chosen = random.shuffled(entities).slice(0, Math.round(0.05 * entities.length));
  for (const { type: old, tokens } of chosen) {
    const type = types[random.below(types.length)]!;
    const tags = iob2Of(
      type === old ? [] : [{ start: 0, end: tokens.length, type }],
      tokens.length,
    );
    tokens.forEach((token, index) => (token.tag = tags[index]));
  }
  return chosen.map(({ tokens }) => tokens);
};

export async function check(): Promise<void> {
  const head = [
    'Corpus',
    'Changed',
    'Top findings that are those',
    'Findings',
    'Changes found',
    'CPU s',
  ];
  const row = startTable('Label check', head);
  const trials = [
    ['ewt/dev.conllu', changeTags],
    ['uner/dev.iob2', changeEntities],
  ] as const;
  for (const [file, spoil] of trials) {
    const clean = await readData(file);
    const untouched = timed(() => checkLabels(clean));
    row(file, '0', '', String(untouched.result.length), '', untouched.seconds);
    for (const seed of SEEDS) {
      const sentences = clean.map(({ tokens }) => ({
        tokens: tokens.map((token) => ({ ...token })),
      }));
      const mistakes = spoil(sentences, new Random(seed));
      const { result: findings, seconds } = timed(() => checkLabels(sentences));
      const shareIn = (some: readonly Finding[]): string => {
        const found = new Set(
          some.map(({ sentence, token }) => sentences[sentence]!.tokens[token]),
        );
        const hits = mistakes.filter((tokens) => tokens.some((token) => found.has(token)));
        return percent(hits.length / mistakes.length);
      };
      const top = shareIn(findings.slice(0, mistakes.length));
      row(file, String(mistakes.length), top, String(findings.length), shareIn(findings), seconds);
    }
  }
}
