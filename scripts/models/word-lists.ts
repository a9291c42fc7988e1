import type { Sentence } from '../../src/corpus/sentence';
import { normalise } from '../../src/features/spelling';
import { buildWordList, type WordList } from '../../src/features/word-list';
import { readData } from '../data';
import { clusterWords } from './clusters';
import { readExtraEntities, wordsOf } from './corpora';
import { Counts } from './counts';
import { dictionaryEntries } from './dictionary';
import { gazetteerEntries } from './gazetteer';
import { glossesOf, readSynsets } from './wordnet';

export interface EnglishLists {
  pos: Map<string, WordList>;
  entities: Map<string, WordList>;
}

const keyOf = (word: string): string => normalise(word).toLowerCase();

/** `texts` add raw text to that of MASC, the entity corpora and WordNet's glosses. */
export async function buildEnglishLists(
  masc: readonly Sentence[],
  texts: readonly Sentence[],
): Promise<EnglishLists> {
  const synsets = readSynsets();
  const { wikiGold, tweets } = await readExtraEntities();
  const edited = [...masc, ...texts, ...wikiGold, ...(await readData('ewt/train.conllu'))].map(
    wordsOf,
  );
  const usage = buildWordList(
    usageEntries(masc, edited, [...glossesOf(synsets), ...edited, ...tweets.map(wordsOf)]),
  );

  const entries = [...(await dictionaryEntries(synsets))];
  const dictionaryOf = (chosen: typeof entries) =>
    buildWordList(chosen.map(([word, values]) => [word, values.join('\t')]));
  // Rare surnames and small towns are over half of the entries, and tell a part-of-speech tagger little.
  const spelled = entries.filter(([word, [, capitals]]) => capitals !== '' || word.length < 6);
  return {
    pos: new Map([
      ['dictionary', dictionaryOf(spelled)],
      ['usage', usage],
    ]),
    entities: new Map([
      ['dictionary', dictionaryOf(entries)],
      ['usage', usage],
      ['names', buildWordList(await gazetteerEntries(synsets))],
    ]),
  };
}

/**
 * Each word's values: its usual tags in MASC; the commonest of them; its class among 64 and among
 * 320; and whether it has a capital inside sentences.
 */
function usageEntries(
  masc: readonly Sentence[],
  edited: string[][],
  raw: string[][],
): [string, string][] {
  const [tags, capitals] = [new Counts(), new Counts()];
  for (const { text, tag } of masc.flatMap(({ tokens }) => tokens))
    if (tag) tags.add(keyOf(text), tag);
  for (const words of edited) {
    words.forEach((word, at) => {
      if (!/^\p{L}/u.test(word) || !/^[\p{L},]/u.test(words[at - 1] ?? '')) return;
      capitals.add(keyOf(word), /^\p{Lu}/u.test(word) ? 'X' : 'x');
    });
  }
  const keys = raw.map((words) => words.map((word) => keyOf(word).replace(/\d/g, '0')));
  const [coarse, fine] = [clusterWords(keys, 64, 3), clusterWords(keys, 320, 3)];
  const isTagged = (word: string): boolean => tags.total(word) >= 2;
  return [...new Set([...[...tags.keys()].filter(isTagged), ...coarse.keys()])]
    .filter((word) => !/\s/.test(word))
    .map((word) => {
      const usual = isTagged(word) ? tags.commonest(word, 0.08).slice(0, 3) : [];
      const written = capitals.total(word) >= 3 ? capitals.commonest(word, 0.15) : [];
      return [
        word,
        [usual.join(' '), usual[0], coarse.get(word), fine.get(word), written.join(' ')].join('\t'),
      ];
    });
}
