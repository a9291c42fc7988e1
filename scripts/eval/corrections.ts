// Training onward from a bundled model, on a few sentences that it gets wrong.
import { range, ratio } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import type { Sentence } from '../../src/corpus/sentence';
import { loadModelFile } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { type Unlearned, unlearnedTags } from '../../src/learning/unlearned';
import { BUNDLED_MODELS } from '../../src/models/bundled';
import type { Model } from '../../src/models/model';
import { headlineOf } from '../../src/models/report';
import { percent, startTable } from './markdown';
import { judgedSplit } from './pins';

const [SENTENCES, DRAWS] = [10, 10];

const placeOf = ({ sentence, token }: Omit<Unlearned, 'word' | 'wanted' | 'got'>) =>
  `${sentence} ${token}`;
const kindOf = ({ word, wanted, got }: Unlearned) => `${word.toLowerCase()} ${wanted} ${got}`;
const scoreOf = (model: Model, sentences: readonly Sentence[]) =>
  headlineOf(evaluateModel(model, sentences)).score;

/** With `isPartial`, only the wrong words are tagged. A like mistake has the same word and the same two tags. */
function scoreCorrections(base: Model, sentences: readonly Sentence[], isPartial: boolean) {
  const mistakes = unlearnedTags(base, sentences);
  const wrong = new Set(mistakes.map(placeOf));
  const candidates = [...new Set(mistakes.map(({ sentence }) => sentence))];
  const totals = {
    own: 0,
    left: 0,
    like: 0,
    carried: 0,
    change: 0,
    worst: Infinity,
  };
  for (const seed of range(DRAWS)) {
    const chosen = new Random(seed + 1).shuffled(candidates).slice(0, SENTENCES);
    const taught = chosen.map((sentence) => ({
      tokens: sentences[sentence]!.tokens.map(({ text, tag }, token) =>
        isPartial && !wrong.has(placeOf({ sentence, token })) ? { text } : { text, tag },
      ),
    }));
    const model = trainModel(taught, {}, { base });
    const after = unlearnedTags(model, sentences);
    const [own, still] = [
      mistakes.filter(({ sentence }) => chosen.includes(sentence)),
      new Set(after.map(placeOf)),
    ];
    const kinds = new Set(own.map(kindOf));
    const like = mistakes.filter((each) => !own.includes(each) && kinds.has(kindOf(each)));
    totals.own += own.length;
    totals.left += own.filter((each) => still.has(placeOf(each))).length;
    totals.like += like.length;
    totals.carried += like.filter((each) => !still.has(placeOf(each))).length;
    const others = sentences.filter((_, at) => !chosen.includes(at));
    const change = scoreOf(model, others) - scoreOf(base, others);
    totals.change += change / DRAWS;
    totals.worst = Math.min(totals.worst, change);
  }
  const { own, left, like, carried, change, worst } = totals;
  return { like, mended: 1 - ratio(left, own), carried: ratio(carried, like), change, worst };
}

export async function corrections(split = 'test'): Promise<void> {
  const head = ['Base', 'Tagged', 'Own mistakes mended', 'Like mistakes', 'Of those, mended'];
  const row = startTable(`Training onward on ${SENTENCES} wrong sentences, EWT and UNER ${split}`, [
    ...head,
    'Change elsewhere',
    'Worst change',
  ]);
  for (const name of BUNDLED_MODELS) {
    const base = await loadModelFile(name);
    const sentences = await judgedSplit(base, split);
    for (const isPartial of [false, true]) {
      const { like, mended, carried, change, worst } = scoreCorrections(base, sentences, isPartial);
      const tagged = isPartial ? 'Wrong words' : 'All words';
      row(
        `\`${name}\``,
        tagged,
        percent(mended),
        String(like),
        ...[carried, change, worst].map(percent),
      );
    }
  }
}
