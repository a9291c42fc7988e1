import { range } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import type { Sentence } from '../../src/corpus/sentence';

const CASES = { Nom: 'a', Gen: 'ab', Dat: 'ac', Acc: 'ad', Loc: 'af', Ins: 'ag', Abl: 'ah' };
const GENDERS = { Masc: 'bo', Fem: 'mi', Neut: 'zu', Com: 'ke' };
const NUMBERS = { Sing: 'en', Dual: 'dva', Plur: 'mnog' };

/** A made-up language of 87 tags. A word shows its gender first and its case last, and has the number of the word before it. */
export function inflectedCorpus(sentences: number, seed: number): Sentence[] {
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]) => items[random.uint32() % items.length]!;
  const phrase = () => {
    const [[number, numeral], [gender, prefix], [form, ending]] = [
      pick(Object.entries(NUMBERS)),
      pick(Object.entries(GENDERS)),
      pick(Object.entries(CASES)),
    ];
    const stem = range(3).map(() => pick(['l', 'r', 's', 't', 'u', 'i']));
    return [
      { text: numeral, tag: `Number=${number}` },
      {
        text: prefix + stem.join('') + ending,
        tag: `Case=${form}|Gender=${gender}|Number=${number}`,
      },
    ];
  };
  return range(sentences).map(() => ({ tokens: [...phrase(), ...phrase()] }));
}
