import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findEncoder } from '../../src/files/encoders';
import { loadModelFile } from '../../src/files/models';
import { trainModel } from '../../src/learning/train';
import { unlearnedTags } from '../../src/learning/unlearned';
import { decode } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { toyEntities, toySentences } from '../support/toy-corpus';

const partly = (...texts) =>
  texts.map((text) => ({
    tokens: text.split(' ').map((part) => ({ text: part.split('/')[0], tag: part.split('/')[1] })),
  }));
const saved = async (model) => readModel(await writeModel(model), 'm', undefined, findEncoder);
const taught = async (base, ...texts) => saved(trainModel(partly(...texts), {}, { base }));
/** The tags, of those that the texts show, that the model does not give. */
const misses = (model, ...texts) => unlearnedTags(model, partly(...texts));

describe.each(['en-upos-accurate', 'en-upos'])('corrections of %s', (name) => {
  it('hold in their sentences and in like ones, and leave the usual reading alone', async () => {
    const base = await loadModelFile(name);
    const given = ['The old man/VERB the boats .', 'See you tonight/ADV .', 'They can/VERB fish .'];
    expect(misses(base, ...given)).toHaveLength(3);
    const model = await taught(base, ...given);
    expect(misses(model, ...given)).toEqual([]);
    expect(misses(model, 'The old man/VERB the guns .', 'We leave tonight/ADV .')).toEqual([]);
    expect(misses(model, 'A man/NOUN came in .', 'I can/AUX see you .')).toEqual([]);
  });

  it('are learned from one word of one sentence, and kept by the next training', async () => {
    const first = await taught(await loadModelFile(name), 'The old man/VERB the boats .');
    const second = await taught(first, 'See you tonight/ADV .');
    expect(misses(second, 'The old man/VERB the boats .', 'See you tonight/ADV .')).toEqual([]);
    const undone = 'The old man/NOUN the boats .';
    expect(misses(await taught(second, undone), undone)).toEqual([]);
  });

  it('may bring a new tag', async () => {
    const model = await taught(await loadModelFile(name), 'It was , like/FILLER , huge .');
    expect(misses(model, 'It was , like/FILLER , tiny .', 'I like/VERB tea .')).toEqual([]);
  });
});

it('keeps the neighbour where the pin had moved it, with the pin or without', async () => {
  const model = await taught(await loadModelFile('en-upos-accurate'), 'They can/VERB fish .');
  for (const pins of [undefined, [undefined, 'VERB']]) {
    const { tags } = decode(model, { words: ['They', 'can', 'fish', '.'] }, { pins });
    expect(tags).toEqual(['PRON', 'VERB', 'NOUN', 'PUNCT']);
  }
});

it.each(['en-entities', 'en-ner'])(
  '%s learns spans that are added, cut and removed',
  async (name) => {
    const given = [
      'We moved to pineapple/B-ORG cloud/I-ORG last year .',
      'I read the Washington/B-LOC Post today .',
      'She loves Paris/O in spring .',
    ];
    const model = await taught(await loadModelFile(name), ...given);
    expect(misses(model, ...given, 'They moved to pineapple/B-ORG cloud/I-ORG too .')).toEqual([]);
    const { tags } = decode(model, { words: 'I read the Washington Post today .'.split(' ') });
    expect(tags[4]).not.toMatch(/^I-/);
  },
);

it('follows the majority where copies disagree, and lists the rest', async () => {
  const given = partly('the dog/V walked', 'the dog/A walked', 'the dog/V walked', 'a fish/D');
  const model = trainModel(given, {}, { base: trainModel(toySentences(40)) });
  expect(unlearnedTags(model, given)).toEqual([
    { sentence: 1, token: 1, word: 'dog', wanted: 'A', got: 'V' },
  ]);
});

it('gives back any tags of different sentences, however they contradict the base', () => {
  const bases = [toySentences, toyEntities].map((make) => [make, trainModel(make(40))]);
  fc.assert(
    fc.property(
      fc.constantFrom(...bases),
      fc.nat(),
      fc.integer({ min: 1, max: 30 }),
      fc.infiniteStream(fc.nat(9)),
      ([make, base], seed, count, draws) => {
        const tags = base.info.tags.filter((tag) => !tag.startsWith('I-'));
        const given = make(count, seed).map(({ tokens }, at) => ({
          tokens: [
            ...tokens.map(({ text }) => ({ text, tag: tags[draws.next().value] })),
            { text: `${at}`, tag: tags[0] },
          ],
        }));
        expect(unlearnedTags(trainModel(given, {}, { base }), given)).toEqual([]);
      },
    ),
    { numRuns: 20 },
  );
});
