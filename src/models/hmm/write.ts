// A trained HMM as the tables of one that is written by hand.
import { range, sum } from '../../base/numbers';
import { UsageError } from '../../base/problem';
import { BOUNDARY, stepsOf } from '../../lattice/lattice';
import type { Model } from '../model';
import { Lexicon } from './lexicon';
import { HMM_TABLES, UNKNOWN_WORD } from './tables';
import { MAX_SECOND_ORDER_TAGS, START, STOP } from './written';

export const HMM_EXTENSION = '.hmm.json';

/** For each history or tag, the probability of each outcome that has any. */
export type Table = Map<string, Map<string, number>>;

const rowOf = (entries: readonly (readonly [string, number])[]) =>
  new Map(entries.filter(([, p]) => p > 0));

export function tablesOf(model: Model): { order: number; transitions: Table; emissions: Table } {
  const { info, parameters } = model;
  const { tags } = info;
  if (
    model.normalisation !== 'joint' ||
    info.unit === 'line' ||
    info.options.rareWords === 'classes'
  )
    throw new UsageError(
      `Only an HMM of words, without word classes, can be saved as ${HMM_EXTENSION}.`,
    );
  const steps = stepsOf(model.lattice({ words: [] }));
  const odd = tags.find((tag) => tag === START || tag === STOP || /\s/.test(tag));
  if (odd !== undefined) throw new UsageError(`${HMM_EXTENSION} cannot hold the tag "${odd}".`);
  if (steps.order === 2 && tags.length > MAX_SECOND_ORDER_TAGS)
    throw new UsageError(
      `At order 2, ${HMM_EXTENSION} holds up to ${MAX_SECOND_ORDER_TAGS} tags. Add --order 1.`,
    );

  const symbols = [BOUNDARY, ...range(tags.length)];
  const histories = (steps.order === 1 ? [BOUNDARY] : symbols).flatMap((older) =>
    symbols.flatMap((previous) =>
      older !== BOUNDARY && previous === BOUNDARY ? [] : { older, previous },
    ),
  );
  const stopOf = ({ older, previous }: (typeof histories)[number]) =>
    previous === BOUNDARY ? 0 : Math.exp(steps.stop(older, previous));
  const endsFreely = histories.every((each) => each.previous === BOUNDARY || stopOf(each) === 1);
  const transitions: Table = new Map(
    histories.map((history) => {
      const { older, previous } = history;
      const next = Array.from(steps.next(0, older, previous), Math.exp);
      const name = [older, previous]
        .slice(-steps.order)
        .map((tag) => tags[tag] ?? START)
        .join(' ');
      return [
        name,
        rowOf([
          ...tags.map((tag, at) => [tag, next[at]!] as const),
          [STOP, endsFreely ? 0 : stopOf(history)],
        ]),
      ];
    }),
  );

  const lexicon = new Lexicon(parameters, tags.length);
  const amounts = lexicon.words.map((_, id) => lexicon.amountsOf([id]));
  const guesses = parameters.kind !== HMM_TABLES && !model.counts;
  const emissions: Table = new Map(
    tags.map((name, tag) => {
      const own = lexicon.words.map((word, id) => [word, amounts[id]![tag]!] as const);
      const total = parameters.kind === HMM_TABLES ? 1 : sum(own.map(([, amount]) => amount));
      // An unseen word is as likely as one that was seen once (Good and Turing).
      const once = sum(own.map(([, amount], id) => (lexicon.total(id) < 1.5 ? amount : 0)));
      const unknown = [
        UNKNOWN_WORD,
        guesses ? Math.min(1, (once + 0.5) / (total + 1)) : 0,
      ] as const;
      return [
        name,
        rowOf([
          ...own.map(([word, amount]) => [word, amount / total] as const),
          ...(guesses ? [unknown] : []),
        ]),
      ];
    }),
  );
  return { order: steps.order, transitions, emissions };
}

export function writeHmm(model: Model): string {
  const { order, transitions, emissions } = tablesOf(model);
  const spelled = (table: Table) =>
    [...table]
      .map(([name, row]) => {
        const cells = [...row].map(
          ([key, p]) => `${JSON.stringify(key)}: ${Number(Math.min(1, p).toPrecision(7))}`,
        );
        return `    ${JSON.stringify(name)}: { ${cells.join(', ')} }`;
      })
      .join(',\n');
  return `{\n  "order": ${order},\n  "transitions": {\n${spelled(transitions)}\n  },\n  "emissions": {\n${spelled(emissions)}\n  }\n}\n`;
}
