import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/problem';
import { findEncoder } from '../../src/files/encoders';
import { trainModel } from '../../src/learning/train';
import { readModel, writeModel } from '../../src/models/file';
import { FORMAT_VERSION } from '../../src/models/file/layout';
import { tagText } from '../../src/models/tag';
import { toySentences } from '../support/toy-corpus';

const read = (bytes) => readModel(bytes, 'toy.marginalia', undefined, findEncoder);
let good;
beforeAll(
  async () => void (good = await writeModel(trainModel(toySentences(10), { features: ['word'] }))),
);

/** Passes if the bytes are refused with a message, or give a model that tags. */
async function expectMessageOrModel(bytes) {
  try {
    expect(
      tagText(await read(bytes), 'The dog saw 3 fish', { probabilities: 'all' })[0].tokens,
    ).toHaveLength(5);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

it.each([
  ['is empty', () => new Uint8Array()],
  ['not a Marginalia model', () => Buffer.from('The/DT dog/NN')],
  ['truncated: it has 100 of', () => good.subarray(0, 100)],
  ['truncated: it has only 12', () => good.subarray(0, 12)],
  ['altered: it has', () => Buffer.concat([good, Buffer.from('\n')])],
  ['checksum does not match', () => good.with(-1, good.at(-1) ^ 1)],
  [`format version ${FORMAT_VERSION + 1}`, () => good.with(16, FORMAT_VERSION + 1)],
  ['handled as text', () => good.filter((byte) => byte !== 13)],
  ['git lfs pull', () => Buffer.from('version https://git-lfs.github.com/spec/v1\noid sha256:0\n')],
])('refuses a bad file with its cause: %s', async (cause, make) => {
  await expect(read(make())).rejects.toThrow(new RegExp(`^toy.marginalia: .*${cause}`));
});

it('notices any one changed byte', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.nat(70), fc.nat()),
      fc.integer({ min: 1, max: 255 }),
      async (at, flip) => {
        const index = at % good.length;
        await expect(read(good.with(index, good[index] ^ flip))).rejects.toThrow(InputError);
      },
    ),
    { numRuns: 300 },
  ));

it('answers any bytes with a message', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        fc.uint8Array(),
        fc.json().map((text) => Buffer.from(text)),
      ),
      async (bytes) => {
        await expect(read(bytes)).rejects.toThrow(InputError);
      },
    ),
  ));

it('reads a file from any place in a buffer', async () => {
  expect((await read(Buffer.concat([Buffer.of(0), good]).subarray(1))).info.tags).toEqual([
    'A',
    'D',
    'N',
    'V',
  ]);
});

it.each(['crf', 'memm', 'hmm'])(
  'survives a %s whose contents are wrong under a right checksum',
  async (algorithm) => {
    const { info, parameters } = trainModel(toySentences(10), { algorithm });
    const change = fc.record({
      name: fc.constantFrom(...Object.keys(parameters.arrays)),
      at: fc.nat(),
      value: fc.constantFrom(0, -1, 63, 200, 2 ** 30, 1e38, NaN, Infinity, 'cut'),
    });
    const property = fc.asyncProperty(change, async ({ name, at, value }) => {
      const array = parameters.arrays[name];
      const changed =
        value === 'cut' ? array.slice(0, at % array.length) : array.with(at % array.length, value);
      await expectMessageOrModel(
        await writeModel({
          info,
          parameters: { ...parameters, arrays: { ...parameters.arrays, [name]: changed } },
        }),
      );
    });
    await fc.assert(property);
  },
);

describe.each(readdirSync('test/models/fixtures'))('models stored in format %s', (version) => {
  const folder = `test/models/fixtures/${version}`;
  const { text, pins, models } = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));

  it.each(Object.keys(models))('%s gives the tags that it gave then', async (name) => {
    const model = await read(readFileSync(`${folder}/${name}.marginalia`));
    const tokens = tagText(model, text, { probabilities: 'best', pins }).flatMap(
      (sentence) => sentence.tokens,
    );
    expect(tokens.map(({ tag, p }) => [tag, p])).toEqual(
      models[name].map(([tag, p]) => [tag, expect.closeTo(p, 4)]),
    );
  });
});
