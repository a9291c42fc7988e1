import { Counts } from './counts';
import { kindOfName, readCities } from './dictionary';
import type { Synset } from './wordnet';

/** Names, many of several words, with their kinds: from WordNet, GeoNames and Unicode's regions. */
export async function gazetteerEntries(synsets: readonly Synset[]): Promise<Map<string, string>> {
  const kinds = new Counts();
  for (const synset of synsets) {
    for (const lemma of synset.lemmas) {
      const kind = kindOfName(synset, lemma);
      if (
        kind &&
        lemma.length > 1 &&
        !/^genus |^family /i.test(lemma) &&
        ![5, 20].includes(synset.topic)
      )
        kinds.add(lemma.toLowerCase(), kind);
    }
  }
  const regions = new Intl.DisplayNames('en', { type: 'region' });
  for (const { name, country, population } of await readCities()) {
    kinds.add(regions.of(country)!.toLowerCase(), 'country');
    if (
      population >= 100_000 ||
      (name.includes(' ') && (population >= 20_000 || ['US', 'GB', 'CA', 'AU'].includes(country)))
    ) {
      kinds.add(name.toLowerCase(), 'town');
    }
  }
  return new Map(
    [...kinds.keys()].map((name) => [name, kinds.commonest(name).slice(0, 2).sort().join(' ')]),
  );
}
