// Lemmas by edit scripts. A script says how a word's case and ends change, so that one learned from
// "tried" serves "cried". The network chooses among the scripts that fit a word.
import * as v from 'valibot';
import { groupedBy } from '../../base/grouped-by';
import { findHash, hashText } from '../../features/hash';

const CASINGS = {
  lower: (word: string) => word.toLowerCase(),
  same: (word: string) => word,
  capital: (word: string) => word.toLowerCase().replace(/^./u, (first) => first.toUpperCase()),
};
type Casing = keyof typeof CASINGS;

/** The part of speech that it is for, its casing, and then what each end loses and gains. */
export const ScriptSchema = v.tuple([
  v.string(),
  v.picklist(Object.keys(CASINGS) as Casing[]),
  v.string(),
  v.string(),
  v.string(),
  v.string(),
]);
export type Script = v.InferOutput<typeof ScriptSchema>;

/** A shorter common stretch inside two words is chance, as in "was" and "be". */
const SHORTEST_STEM = 3;
/** A longer word is an address or the like, and gets no script of its own. */
const LONGEST_WORD = 40;
/** What a candidate's score gains if the corpus had it for this word, and if it had its lemma. */
const [SEEN_PAIR, SEEN_LEMMA] = [10, 2];

/** Where the longest common stretch begins in each, and its length. */
function stemOf(word: string, lemma: string): [number, number, number] {
  let best: [number, number, number] = [0, 0, 0];
  for (let a = 0; a < word.length; a++) {
    for (let b = 0; b < lemma.length; b++) {
      let length = 0;
      while (a + length < word.length && word[a + length] === lemma[b + length]) length++;
      if (length > best[2] && (a + b === 0 || length > best[2] + SHORTEST_STEM - 1))
        best = [a, b, length];
    }
  }
  return best;
}

/** The script that changes least. */
export function scriptOf(word: string, upos: string, lemma: string): Script | undefined {
  if (word.length > LONGEST_WORD || lemma.length > LONGEST_WORD) return undefined;
  const casings: Casing[] = lemma === lemma.toLowerCase() ? ['lower'] : ['same', 'capital'];
  const scripts = casings.map((casing): Script => {
    const cased = CASINGS[casing](word);
    const [a, b, length] = stemOf(cased, lemma);
    const ends = [cased.slice(a + length), lemma.slice(b + length)] as const;
    return [upos, casing, cased.slice(0, a), lemma.slice(0, b), ...ends];
  });
  const costOf = (script: Script) => script.slice(2).join('').length;
  return scripts.reduce((best, each) => (costOf(each) < costOf(best) ? each : best));
}

function applied([, casing, front, newFront, end, newEnd]: Script, word: string) {
  const cased = CASINGS[casing](word);
  if (cased.length < front.length + end.length) return undefined;
  if (!cased.startsWith(front) || !cased.endsWith(end)) return undefined;
  return newFront + cased.slice(front.length, cased.length - end.length) + newEnd || undefined;
}

/** What a corpus's word leaves in the lexicon. */
export const lexiconKeysOf = (word: string, upos: string, lemma: string): [number, number] => [
  hashText(`${upos}\t${lemma}\t${word.toLowerCase()}`),
  hashText(`${upos}\t${lemma}`),
];

export class Lemmatiser {
  private readonly byEnd: ReadonlyMap<string, number[]>;

  constructor(
    private readonly scripts: readonly Script[],
    /** Sorted keys. */
    private readonly lexicon: Int32Array,
  ) {
    this.byEnd = groupedBy([...scripts.keys()], (at) => {
      const [upos, , , , end] = scripts[at]!;
      return `${upos}\t${end.toLowerCase()}`;
    });
  }

  /** The scripts that fit, by their indexes, with the lemma that each gives. */
  candidatesFor(word: string, upos: string): { script: number; lemma: string }[] {
    const [lower, found] = [word.toLowerCase(), [] as { script: number; lemma: string }[]];
    for (let at = Math.max(0, lower.length - LONGEST_WORD); at <= lower.length; at++) {
      for (const script of this.byEnd.get(`${upos}\t${lower.slice(at)}`) ?? []) {
        const lemma = applied(this.scripts[script]!, word);
        if (lemma !== undefined) found.push({ script, lemma });
      }
    }
    return found;
  }

  bonusFor(word: string, upos: string, lemma: string): number {
    const [ofPair, ofLemma] = lexiconKeysOf(word, upos, lemma);
    const has = (key: number) => Number(findHash(this.lexicon, key) >= 0);
    return SEEN_PAIR * has(ofPair) + SEEN_LEMMA * has(ofLemma);
  }
}
