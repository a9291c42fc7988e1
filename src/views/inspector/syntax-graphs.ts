// Trees and semantic roles as graphs.
import { hullOf } from '../../base/range';
import { PREDICATE_ROLE } from '../../corpus/sentence';
import { type PlacedSentence, placeOf } from '../../document/sentence';
import type { Tree } from '../../suggest/trees';
import type { TagColor } from '../colors';
import { roleName } from '../syntax-names';
import { describeTagSet } from '../tag-set';
import { UNIVERSAL_TAGS } from '../../corpus/tag-shapes';
import { LEAST_RIVAL } from '../syntax-markdown';
import type { Graph } from './graph';

export interface Parsed {
  sentence: PlacedSentence;
  tree: Tree;
}

const UPOS = describeTagSet({ tags: [...UNIVERSAL_TAGS], scheme: 'none', unit: 'token' });

const wordsOf = (sentence: PlacedSentence) =>
  sentence.tokens.map((token) => ({
    text: token.hidden ? '…' : token.text,
    ...placeOf(sentence, token),
  }));

/**
 * The graph of dependency trees. Each word has a box with its part of speech, and an arrow from its
 * head.
 */
export function treeGraphOf(parsed: readonly Parsed[]): Graph {
  const graph: Graph = { kind: 'tree', sentences: [], spans: [], links: [] };
  parsed.forEach(({ sentence, tree }, number) => {
    const [words, idOf] = [wordsOf(sentence), (word: number) => `${number} ${word}`];
    graph.sentences.push(words);
    tree.words.forEach(({ upos = '_', rivals, ...own }, word) => {
      const isRoot = own.head === word;
      const label = isRoot ? `${upos} root` : upos;
      const { start, end } = words[word]!;
      graph.spans.push({
        start,
        end,
        id: idOf(word),
        label,
        color: UPOS.colorOf(upos),
        p: isRoot ? (own.p ?? 1) : 1,
      });
      [own, ...rivals.filter(({ p }) => p >= LEAST_RIVAL)].forEach(
        ({ head = word, deprel = '_', p }, rank) => {
          if (head !== word)
            graph.links.push({
              from: idOf(head),
              to: idOf(word),
              label: deprel,
              p,
              isRival: rank > 0,
            });
        },
      );
    });
  });
  return graph;
}

const colorOf = (role: string): TagColor =>
  UPOS.colorOf(
    role.endsWith(PREDICATE_ROLE) && !role.includes('ARG')
      ? 'VERB'
      : role.includes('ARGM')
        ? 'ADV'
        : 'NOUN',
  );

/** A sentence stands once for each of its predicates, with a box over each argument. */
export const roleGraphsOf = (parsed: readonly Parsed[]): Graph[] =>
  parsed.flatMap(({ sentence, tree: { frames = [] } }) => {
    const words = wordsOf(sentence);
    return frames.map(({ predicate, roleset, p = 1, arguments: spans }): Graph => ({
      kind: 'roles',
      predicate: words[predicate]!.start,
      sentences: [words],
      spans: spans.map(({ start, end, type, p: own = 1 }) => ({
        ...hullOf(words.slice(start, end)),
        color: colorOf(type),
        ...(type === PREDICATE_ROLE
          ? { label: roleset, p }
          : { label: `${roleName(type)} · ${type}`, p: own }),
      })),
      links: [],
    }));
  });
