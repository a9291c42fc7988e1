import { expect, test } from 'vitest';
import { loadModelFile } from '../../src/files/models';
import { inputOf } from '../../src/models/decode';
import { tagText } from '../../src/models/tag';

test.each(['en-upos', 'en-upos-accurate'])(
  '%s tags a word as it tags its plain spelling',
  async (name) => {
    const model = await loadModelFile(name);
    const tokensOf = (text) =>
      tagText(model, `It rains. ${text} It rains.`).flatMap(({ tokens }) => tokens);
    for (const [written, plain] of [
      ['The ﬁrst oﬃcer ﬂew oﬀ brieﬂy.', 'The first officer flew off briefly.'],
      ['Ｗｅ ｌｏｖｅ ｔｈｅ ｎｅｗ ｏｆｆｉｃｅ.', 'We love the new office.'],
      ['It´s Ann´s, we`re sure, and I don`t care.', "It's Ann's, we're sure, and I don't care."],
    ]) {
      expect(tokensOf(written).map(({ tag }) => tag)).toEqual(
        tokensOf(plain).map(({ tag }) => tag),
      );
      expect(
        tokensOf(written)
          .map(({ text }) => text)
          .join(''),
      ).toContain(written.replaceAll(' ', ''));
    }
  },
);

test('a model that has learned a word as it is written reads it so', () => {
  const model = { info: { columns: [] }, knows: (word) => word === 'ＷＴＯ' };
  const tokens = ['ＷＴＯ', 'ＮＢＡ', '，', '`s`'].map((text) => ({ text }));
  expect(inputOf(model, { tokens }).words).toEqual(['ＷＴＯ', 'NBA', '，', '`s`']);
});
