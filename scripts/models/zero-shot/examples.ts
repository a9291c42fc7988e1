// The sentences that the network learns from. Only Few-NERD's types are people's; all else is labelled by rules and models.
import { groupedBy } from '../../../src/base/grouped-by';
import { Random } from '../../../src/base/random';
import { overlap } from '../../../src/base/range';
import { type Span, spansOf } from '../../../src/document/iob';
import { loadModelFile } from '../../../src/files/models';
import { decode } from '../../../src/models/decode';
import { readData } from '../../data';
import { wordsOf } from '../corpora';
import { rawTextNames, readRawText } from '../raw-text';
import {
  isOpen,
  type Mention,
  mentionOf,
  phraseOf,
  type Tagged,
  termOf,
  termsIn,
} from './mentions';
import { definitionIn, listedIn, recurrenceIn } from './patterns';
import { type Taxonomy, TOPIC } from './taxonomy';

export interface Example {
  words: string[];
  vectors: Int8Array;
  mentions: Mention[];
  /** Words of which nothing is known. */
  open: boolean[];
}

/** A sentence with what is known of it before the encoder reads it. Without `spans`, `en-entities` finds them. */
type Chosen = Tagged & { given?: Mention[]; spans?: Span[] };

const LONGEST_SENTENCE = 40;
/** How many sentences or articles each may have, so that the rare ones have their share. */
const QUOTAS = { corpusType: 220, definedType: 14, listedType: 25, term: 2 };
const SUBSTITUTED_TERMS = 9000;
const LONGEST_HOST = 22;

/** Gives a test of whether any of some keys is still short of the quota. It then counts them all. */
function quota(most: number) {
  const counts = new Map<unknown, number>();
  return (keys: readonly unknown[]): boolean => {
    if (!keys.some((key) => (counts.get(key) ?? 0) < most)) return false;
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return true;
  };
}

type Tag = (words: string[]) => Tagged;

async function fromFewNerd(tag: Tag, random: Random): Promise<Chosen[]> {
  const [all, isWanted] = [
    await Promise.all(
      ['fewnerd', 'fewnerd-recovered'].map((name) => readData(`names/${name}.iob2`)),
    ),
    quota(QUOTAS.corpusType),
  ];
  return all
    .flatMap((sentences) => random.shuffled(sentences))
    .flatMap((sentence) => {
      const spans = spansOf(sentence.tokens.map((token) => token.tag));
      const isKept =
        sentence.tokens.length <= LONGEST_SENTENCE &&
        isWanted([...new Set(spans.map(({ type }) => type))]);
      return isKept ? { ...tag(wordsOf(sentence)), spans } : [];
    });
}

function fromArticles(taxonomy: Taxonomy, articles: readonly string[][][], tag: Tag): Chosen[] {
  const isWanted = quota(QUOTAS.definedType);
  return articles.flatMap(([first = [], ...later], index) => {
    const opening = tag(first);
    const title = first.length > 0 ? definitionIn(taxonomy, opening) : undefined;
    if (!title || !isWanted(title.kinds)) return [];
    const isPerson = title.kinds[0]!.topic === TOPIC.person;
    const recurrences = later.flatMap((words) => {
      const at =
        words.length <= LONGEST_SENTENCE &&
        recurrenceIn(words, first.slice(title.start, title.end), isPerson);
      return at ? { ...tag(words), given: [{ ...title, ...at }] } : [];
    });
    // A first sentence gives the type away, so most are left out where there are others.
    const hasOpening =
      first.length <= LONGEST_SENTENCE && (index % 3 === 0 || recurrences.length === 0);
    return [...(hasOpening ? [{ ...opening, given: [title] }] : []), ...recurrences.slice(0, 2)];
  });
}

/** Most of WordNet's terms are not in the text, so each takes the place of one of its own kind. */
function withOtherTerms(taxonomy: Taxonomy, hosts: readonly Chosen[], random: Random): Chosen[] {
  const places = hosts.flatMap((host) => termsIn(taxonomy, host).map((term) => ({ host, term })));
  const seen = new Set(places.map(({ term }) => term.kinds[0]));
  const byKind = groupedBy(
    places
      .filter(({ host }) => host.words.length <= LONGEST_HOST)
      .flatMap((place) =>
        [...taxonomy.ancestorsOf(place.term.kinds[0]!)]
          .slice(0, 4)
          .map((kind) => ({ kind, ...place })),
      ),
    ({ kind }) => kind,
  );
  const isWanted = quota(SUBSTITUTED_TERMS / 7);
  return random.shuffled(taxonomy.nouns).flatMap((lemma) => {
    const synset = termOf(taxonomy, lemma);
    if (
      !synset ||
      seen.has(synset) ||
      synset.topic === TOPIC.plant ||
      synset.topic === TOPIC.animal
    )
      return [];
    const fitting = [...taxonomy.ancestorsOf(synset)]
      .slice(1, 4)
      .map((kind) => byKind.get(kind))
      .find(Boolean);
    if (!fitting || !isWanted([synset.topic])) return [];
    const { host, term } = fitting[random.below(fitting.length)]!;
    const own = synset.lemmas
      .find((each) => each.toLowerCase() === lemma)!
      .replaceAll('-', ' - ')
      .replaceAll("'s", " 's")
      .split(' ');
    const replaced = <Item>(items: Item[], others: Item[]) =>
      items.toSpliced(term.start, term.end - term.start, ...others);
    const given = [{ ...term, end: term.start + own.length, kinds: [synset] }];
    return {
      words: replaced(host.words, own),
      tags: replaced(
        host.tags,
        own.map(() => 'NOUN'),
      ),
      given,
    };
  });
}

export async function zeroShotExamples(taxonomy: Taxonomy): Promise<Example[]> {
  const [tagger, finder] = [await loadModelFile('en-upos'), await loadModelFile('en-entities')];
  const tag: Tag = (words) => ({ words, tags: decode(tagger, { words }).tags });
  const random = new Random(1);
  const collections = rawTextNames().map((name) => ({ name, documents: readRawText(name) }));
  const documentsOf = (genre: RegExp) =>
    collections.flatMap(({ name, documents }) => (genre.test(name) ? documents : []));
  const sentencesOf = (genre: RegExp) =>
    random
      .shuffled(documentsOf(genre).flat())
      .filter(({ length }) => length > 4 && length <= LONGEST_SENTENCE);

  const [isNewList, isNewTerm] = [quota(QUOTAS.listedType), quota(QUOTAS.term)];
  const lists = sentencesOf(/./)
    .filter((words) => words.includes('such'))
    .flatMap((words) => {
      const given = listedIn(taxonomy, tag(words));
      return given[0] && isNewList(given[0].kinds) ? { ...tag(words), given } : [];
    });
  const terms = [
    ...sentencesOf(/^sci|^tech/),
    ...sentencesOf(/^wiki|^conv/).filter(({ length }) => length <= LONGEST_HOST),
  ]
    .map(tag)
    .filter((each) => isNewTerm(termsIn(taxonomy, each).map(({ kinds }) => kinds[0])));
  const groups = {
    fewNerd: await fromFewNerd(tag, random),
    articles: fromArticles(taxonomy, random.shuffled(documentsOf(/^wiki-(?:articles|2wiki)/)), tag),
    lists,
    terms,
    substituted: withOtherTerms(taxonomy, terms, random),
  };
  for (const [name, own] of Object.entries(groups))
    console.log(
      `${name}: ${own.length} sentences, ${own.flatMap(({ words }) => words).length} words`,
    );

  return Object.values(groups)
    .flat()
    .map((sentence: Chosen): Example => {
      const { words, given = [], spans = spansOf(decode(finder, { words }).tags) } = sentence;
      const named = spans.map((span) => mentionOf(taxonomy, words, span));
      const mentions: Mention[] = [];
      for (const each of [...given, ...named, ...termsIn(taxonomy, sentence)]) {
        const same = mentions.find(
          ({ start, end }) =>
            phraseOf(words.slice(start, end)) === phraseOf(words.slice(each.start, each.end)) &&
            start === each.start,
        );
        if (same && !same.isTerm) same.names = [...same.names, ...each.names];
        else if (!mentions.some((other) => overlap(other, each))) mentions.push({ ...each });
      }
      const isBeforeTerm = (word: number) =>
        mentions.some(({ start, isTerm }) => isTerm && start === word + 1);
      const isLeft = (word: number) => named.some(({ start, end }) => start <= word && word < end);
      const open = words.map(
        (_, word) => isLeft(word) || isOpen(taxonomy, sentence, word, isBeforeTerm(word)),
      );
      return { words, mentions, open, vectors: finder.encoder!.vectorsOf(words) };
    });
}
