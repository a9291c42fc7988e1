// What one correction does to the words around it.
import { ratio } from '../../src/base/numbers';
import type { Sentence } from '../../src/corpus/sentence';
import { loadModelFile } from '../../src/files/models';
import { Tally } from '../../src/learning/evaluate';
import { countTokens } from '../../src/learning/split';
import { ENCODER_MODELS } from '../../src/models/bundled';
import { withSpansClosed } from '../../src/models/closed-spans';
import { decode } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { readData } from '../data';
import { onItsTypes, wordsOf } from '../models/corpora';
import { correctionsOf } from '../models/pin-heads';
import { percent, startTable } from './markdown';

const NEAR = 3;

/** The split of EWT or UNER that has a bundled model's tags. */
export async function judgedSplit(model: Model, split: string): Promise<Sentence[]> {
  const { layer, scheme } = model.info;
  const sentences = await (scheme === 'iob2'
    ? readData(`uner/${split}.iob2`)
    : readData(`ewt/${split}.conllu`, { layer }));
  model.encoder?.makeRoomFor(countTokens(sentences));
  return scheme === 'iob2' ? onItsTypes(model, sentences) : sentences;
}

/** Corrects each mistake by itself. A pair is a corrected word and a wrong one just after it. */
export function scorePins(model: Model, sentences: readonly Sentence[]) {
  const counts = { corrections: 0, mended: 0, spoiled: 0, pairs: 0, mendedPairs: 0 };
  const nearby = new Tally(model.info);
  for (const sentence of sentences) {
    const input = { words: wordsOf(sentence) };
    const gold = sentence.tokens.map(({ tag }) => tag);
    const before = decode(model, input).tags;
    for (const pins of correctionsOf(gold, before)) {
      counts.corrections++;
      const closed = withSpansClosed(model, pins);
      const after = decode(closed, input, { pins }).tags;
      gold.forEach((tag, at) => {
        if (tag === undefined || pins[at] !== undefined) return;
        const [was, is] = [before[at] === tag, after[at] === tag];
        if (was !== is) counts[is ? 'mended' : 'spoiled']++;
        if (was || pins[at - 1] === undefined) return;
        counts.pairs++;
        if (is) counts.mendedPairs++;
      });
      const isNear = (at: number) =>
        !pins[at] && pins.slice(Math.max(0, at - NEAR), at + NEAR + 1).some(Boolean);
      const tokens = sentence.tokens.map((token, at) =>
        isNear(at) ? token : { text: token.text },
      );
      nearby.add(closed, { tokens }, { pins });
    }
  }
  return { ...counts, calibrationError: nearby.evaluation().calibration.error };
}

export async function pins(split = 'test'): Promise<void> {
  const row = startTable(`One correction at a time, EWT and UNER ${split}`, [
    'Model',
    'Corrections',
    'Wrong next words',
    'Of those, mended',
    'All words mended',
    'Spoiled',
    'Calibration error nearby',
  ]);
  for (const name of ENCODER_MODELS) {
    const model = await loadModelFile(name);
    const sentences = await judgedSplit(model, split);
    const variants = {
      [`\`${name}\``]: model,
      'without its pin head': { ...model, pulls: undefined },
    };
    for (const [label, variant] of Object.entries(variants)) {
      const scores = scorePins(variant, sentences);
      const { corrections, pairs, mendedPairs, mended, spoiled } = scores;
      const cells = [corrections, pairs, percent(ratio(mendedPairs, pairs)), mended, spoiled];
      row(label, ...cells.map(String), percent(scores.calibrationError));
    }
  }
}
