// What a sentence's tree says of each word, and of its place beside a predicate.
import type { WordSyntax } from '../../corpus/sentence';
import { hashText } from '../../features/hash';
import { spellingFeatures } from '../network/reader';
import { distanceBucketOf } from '../syntax/network';

/** A parsed word. */
export interface Node extends WordSyntax {
  head: number;
  deprel: string;
}

/** A path of more steps upwards is no longer told from others. */
const MOST_STEPS_UP = 3;

const hashed = (features: readonly string[]) => features.map((each) => hashText(each));

export const lemmaOf = (word: string, { lemma = word }: WordSyntax): string => lemma.toLowerCase();

export const wordFeatures = (words: readonly string[], nodes: readonly Node[]): number[][] =>
  nodes.map((node, at) => {
    const { deprel, upos = '', xpos = '', head } = node;
    const [word, shape, ...affixes] = spellingFeatures(words[at]!);
    const own = [`lemma ${lemmaOf(words[at]!, node)}`, `upos ${upos}`, `xpos ${xpos}`];
    const arc = [`deprel ${deprel}`, `head ${distanceBucketOf(at, head)}`];
    return [word!, shape!, ...affixes.slice(2, 3), ...hashed([...own, ...arc])];
  });

/**
 * Going up from the predicate, each word is found under one ancestor, in the phrase of one of its
 * dependents. Most arguments are such a phrase, so its relation and its edges are the features.
 */
export function placeFeatures(
  words: readonly string[],
  nodes: readonly Node[],
  predicate: number,
): number[][] {
  const paths = new Map([[predicate, '']]);
  for (
    let at = predicate, steps: string[] = [];
    !paths.has(nodes[at]!.head);
    at = nodes[at]!.head
  ) {
    steps = [...steps, nodes[at]!.deprel];
    paths.set(nodes[at]!.head, steps.length > MOST_STEPS_UP ? 'far' : steps.join(' '));
  }
  const phrases = nodes.map((_, word) => {
    let top = word;
    while (!paths.has(top) && !paths.has(nodes[top]!.head)) top = nodes[top]!.head;
    return top;
  });
  const markers = new Map<number, string>();
  nodes.forEach(({ deprel, head }, at) => {
    if (/^(?:case|mark)$/.test(deprel) && !markers.has(head))
      markers.set(head, words[at]!.toLowerCase());
  });
  const lemma = lemmaOf(words[predicate]!, nodes[predicate]!);
  return phrases.map((top, word) => {
    const [isAncestor, side] = [paths.has(top), Math.sign(word - predicate)];
    const up = paths.get(isAncestor ? top : nodes[top]!.head)!;
    const down = isAncestor ? 'self' : nodes[top]!.deprel;
    const edges = `${phrases[word - 1] !== top} ${phrases[word + 1] !== top} ${word === top}`;
    const marker = markers.get(top) ?? '';
    return hashed([
      `distance ${distanceBucketOf(predicate, word)}`,
      `predicate ${lemma}`,
      `up ${up} ${side}`,
      `down ${down} ${up === ''}`,
      `path ${up} ${down} ${side}`,
      `edges ${edges} ${up === ''}`,
      `marker ${marker} ${up === ''}`,
      `phrase ${lemmaOf(words[top]!, nodes[top]!)}`,
      ...(up === '' ? [`frame ${lemma} ${down} ${marker}`] : []),
    ]);
  });
}
