// Gives a sentence's mentions their types, from a corpus's or a model's spans and from WordNet's terms.
import type { Range } from '../../../src/base/range';
import type { Span } from '../../../src/document/iob';
import type { Synset } from '../wordnet';
import { CORPUS_TYPES, FAMILIES, TOPICS } from './corpus-types';
import { type Taxonomy, TOPIC } from './taxonomy';

export interface Mention extends Range {
  /** The narrowest that are known. Whether it is of a kind below one of them is open. */
  kinds: Synset[];
  /** Beside the names of those kinds and of all above them. */
  names: string[];
  /** A common noun, which is no example of its own name. */
  isTerm?: boolean;
}

/** `tags` are universal parts of speech. */
export interface Tagged {
  words: string[];
  tags: string[];
}

const LONGEST_TERM = 4;
const CONCRETE = [TOPIC.animal, TOPIC.body, TOPIC.food, TOPIC.plant, TOPIC.substance];
const TECHNICAL = [
  TOPIC.state,
  TOPIC.artifact,
  TOPIC.phenomenon,
  TOPIC.process,
  TOPIC.object,
  TOPIC.quantity,
];
const ABSTRACT = [TOPIC.act, TOPIC.cognition, TOPIC.communication];
/** A word of a technical topic that WordNet's texts use more often is no term. */
const MOST_USES = 15;

export const phraseOf = (words: readonly string[]): string =>
  words.join(' ').replaceAll(' - ', '-').replaceAll(" 's", "'s").toLowerCase();

/** The sense of a noun that is a term: a specific thing, and nearly always the same one. */
export function termOf(taxonomy: Taxonomy, lemma: string): Synset | undefined {
  const [meanings, uses] = [taxonomy.meaningsOf(lemma), taxonomy.usesOf(lemma)];
  const { synset, uses: own } = meanings[0]!;
  const isClear =
    meanings.every((each) => each.synset.topic === synset.topic) || own >= 0.6 * Math.max(1, uses);
  const most = CONCRETE.includes(synset.topic)
    ? Infinity
    : TECHNICAL.includes(synset.topic)
      ? MOST_USES
      : ABSTRACT.includes(synset.topic)
        ? 0
        : -1;
  const isSpecific = uses <= most || (most >= 0 && lemma.includes(' '));
  return isClear && isSpecific && !synset.isInstance && lemma.length > 3 ? synset : undefined;
}

/** The longest first, each with the modifiers before it that are part of it. */
export function termsIn(taxonomy: Taxonomy, { words, tags }: Tagged): Mention[] {
  const terms: Mention[] = [];
  for (let end = words.length; end > 0; end--) {
    for (
      let start = Math.max(0, end - LONGEST_TERM);
      start < end && /NOUN|PROPN/.test(tags[end - 1]!);
      start++
    ) {
      const lemma = taxonomy.lemmaOf(phraseOf(words.slice(start, end)));
      const synset = lemma === undefined ? undefined : termOf(taxonomy, lemma);
      if (!synset || (start + 1 === end && tags[start] !== 'NOUN')) continue;
      const isPart = (word = '') =>
        taxonomy.relational.has(word) || (/^[a-z]{6,}$/.test(word) && !taxonomy.lemmas.has(word));
      while (tags[start - 1] === 'ADJ' && isPart(words[start - 1])) start--;
      terms.push({ start, end, kinds: [synset], names: [], isTerm: true });
      end = start + 1;
      break;
    }
  }
  return terms;
}

function typeNamed(taxonomy: Taxonomy, type: string): Pick<Mention, 'kinds' | 'names'> {
  const [senses = '', names = ''] = CORPUS_TYPES[type]!.split('; ');
  return {
    kinds: senses.split(', ').map((key) => taxonomy.senseOf(key)),
    names: names.split(', ').filter(Boolean),
  };
}

/** A name is also what WordNet says it is, or else what its head word is: the Labour Party is a party. */
export function mentionOf(
  taxonomy: Taxonomy,
  words: readonly string[],
  { start, end, type }: Span,
): Mention {
  const family = FAMILIES[type.split('-')[0]!] ?? type;
  const [own, broad] = [type, family].map((each) => typeNamed(taxonomy, each));
  const name = words.slice(start, end);
  const link = name.findIndex((word, at) => at > 0 && /^(?:of|for|on|in|at)$/.test(word));
  const head = family === 'PER' || name.length < 2 ? '' : name.at(link < 0 ? -1 : link - 1)!;
  const found = [family === 'PER' && name.length < 2 ? '' : phraseOf(name), head.toLowerCase()]
    .map((phrase) =>
      taxonomy.senseAmong(
        taxonomy.lemmaOf(phrase) ?? '',
        TOPICS[family] ?? [...CONCRETE, ...TECHNICAL, ...ABSTRACT],
      ),
    )
    .find(Boolean);
  const isRefined = found && own!.kinds.some((kind) => taxonomy.ancestorsOf(found).has(kind));
  const kinds = [
    ...(isRefined ? [] : own!.kinds),
    ...(found && !/DATE|AMOUNT/.test(family) ? [found] : []),
  ];
  const above = broad!.kinds.flatMap((kind) => taxonomy.namesOf(kind));
  return { start, end, kinds, names: [...own!.names, ...broad!.names, ...above] };
}

/** Whether a word that no mention covers may still be in one: an unknown name or term, or a part of one. */
export function isOpen(
  taxonomy: Taxonomy,
  { words, tags }: Tagged,
  word: number,
  isBeforeTerm: boolean,
): boolean {
  const [tag, lower] = [tags[word]!, words[word]!.toLowerCase()];
  if (/PROPN|NUM|X|SYM/.test(tag)) return true;
  if (tag === 'ADJ')
    return isBeforeTerm || taxonomy.relational.has(lower) || !taxonomy.lemmas.has(lower);
  if (tag !== 'NOUN') return false;
  const lemma = taxonomy.lemmaOf(lower);
  if (lemma === undefined || isBeforeTerm) return true;
  const { topic } = taxonomy.meaningsOf(lemma)[0]!.synset;
  const isOfPeople = [TOPIC.person, TOPIC.group, TOPIC.location, TOPIC.time].includes(topic);
  return (
    !isOfPeople && (taxonomy.usesOf(lemma) <= MOST_USES || /NOUN|ADJ/.test(tags[word - 1] ?? ''))
  );
}
