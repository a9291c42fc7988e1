import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCorpus } from '../../../src/corpus/read';
import { formatCorpus } from '../../../src/corpus/write';
import { evaluateRaw } from '../../../src/learning/cutting/evaluate';
import { trainModel } from '../../../src/learning/train';
import { readModel, writeModel } from '../../../src/models/file';
import { VERSION_AT } from '../../../src/models/file/layout';
import { openModel } from '../../../src/models/open';
import { tagText } from '../../../src/models/tag';
import { BLANK, classAt, splitsPair } from '../../../src/text/characters';
import { MAX_SENTENCE_TOKENS, MAX_TOKEN_LENGTH } from '../../../src/text/limits';
import { proseSentences } from '../../../src/text/prose';
import { inShares, sharesOf } from '../../../src/text/shares';
import { splitSentences } from '../../../src/text/tokens';
import { chinese, conlluOf, french, iberian } from '../../support/treebanks';

const read = (text: string, file = 'a.conllu') => parseCorpus(text, { file }).sentences;
const train = (text: string, options = {}, file?: string) =>
  trainModel(read(text, file), options, { cutsText: true });
const cut = (model, text: string) =>
  tagText(model, text).map(({ tokens }) => tokens.map((token) => token.text).join('|'));
const versionOf = async (model) => (await writeModel(model))[VERSION_AT];

const [fr, zh, pt] = [french(), chinese(), iberian()].map((corpus) => train(corpus));

describe('from a corpus with its text', () => {
  test('learns tokens, contractions and sentences', () => {
    expect(fr.info.cuts).toEqual(['tokens', 'multiword tokens', 'sentences']);
    expect(
      cut(fr, "Le jardin M. Roux parle peut-être du vin. L'oiseau revient aujourd'hui."),
    ).toEqual([
      'Le|jardin',
      'M.|Roux|parle|peut-être|de|le|vin|.',
      "L'|oiseau|revient|aujourd'hui|.",
    ]);
  });

  test('keeps the text’s own case and apostrophes', () => {
    expect(cut(fr, 'Du vin de l’école.')).toEqual(['De|le|vin|de|l’|école|.']);
  });

  test('cuts Chinese as the corpus does, and not as the dictionary', () => {
    const text = '一个学生在图书馆喝绿茶。我们在火车站看书。';
    const expected = ['一|个|学生|在|图书|馆|喝|绿茶|。', '我们|在|火车|站|看|书|。'];
    expect(cut(zh, text)).toEqual(expected);
    expect(cut(train(chinese(), { cutting: 'rules' }), text)).not.toEqual(expected);
  });

  test('splits a word that it has never seen by the ending of others', () => {
    const [{ tokens }] = tagText(pt, 'Ana quer buscarme à praia.');
    expect(tokens.slice(2, 6).map(({ text, start, end }) => `${text} ${start}-${end}`)).toEqual([
      'buscar 9-15',
      'me 15-17',
      'a 18-19',
      'a 18-19',
    ]);
    expect(cut(pt, 'Ana quer levar o nome.')).toEqual(['Ana|quer|levar|o|nome|.']);
  });

  test('what the corpus never shows is cut by the rules', () => {
    const text = 'Elle parle (3.5 %) à https://a.org/b?c=1 et x@y.fr 👩‍🔬';
    expect(cut(fr, text).join('|')).toBe('Elle|parle|(|3.5|%|)|à|https://a.org/b?c=1|et|x@y.fr|👩‍🔬');
  });

  test('paragraphs and list items end sentences, and a wrapped line does not', () => {
    expect(cut(fr, 'Elle parle\n\nde la\nporte.\n- le chat\n- la voisine')).toEqual([
      'Elle|parle',
      'de|la|porte|.',
      '-|le|chat',
      '-|la|voisine',
    ]);
  });

  test('code in Markdown stays one hidden token, and escapes keep their place', () => {
    const [tokens] = proseSentences("L'`a b` parle d&#117; chat.", 'markdown', fr.cutter);
    expect(tokens.map(({ text, start, end, hidden }) => [text, start, end, hidden])).toEqual([
      ["L'", 0, 2, undefined],
      ['a b', 3, 6, true],
      ['parle', 8, 13, undefined],
      ['de', 14, 21, undefined],
      ['le', 14, 21, undefined],
      ['chat', 22, 26, undefined],
      ['.', 26, 27, undefined],
    ]);
  });

  test('what it writes as CoNLL-U is the corpus again', () => {
    const gold = read(french()).slice(0, 4);
    const found = tagText(fr, gold.map(({ text }) => text).join('\n\n'));
    const written = formatCorpus(found, 'conllu').replace(/^# sent_id.*\n/gm, '');
    expect(written).toBe(formatCorpus(gold, 'conllu'));
  });

  test('formats that hold the text keep a contraction as it is written', () => {
    const found = tagText(fr, 'Elle parle du jardin.');
    expect(formatCorpus(found, 'text')).toBe('Elle parle du jardin.\n');
    expect(formatCorpus(found, 'brackets')).toContain('[ADP+DET du] [NOUN jardin]');
  });

  test('reports the score from raw text, which the rules would lose', () => {
    const rules = train(french(), { cutting: 'rules' });
    expect(fr.info.report.raw.tags.f1).toBe(1);
    expect(rules.info.report.heldOut.accuracy).toBe(1);
    expect(rules.info.report.raw.tags.f1).toBeLessThan(0.8);
    expect(evaluateRaw(rules, read(french())).sentences.f1).toBeLessThan(0.9);
  });

  test('the rules stay where they are right, and the file is of the first format', async () => {
    const english = splitSentences("We don't know. A well-known dog ran! ".repeat(20)).map(
      (tokens) => ({
        tokens: tokens.map((token) => ({ ...token, tag: token.text.length > 2 ? 'X' : 'NOUN' })),
      }),
    );
    const model = train(formatCorpus(english, 'conllu'));
    expect([model.cutter, model.info.report.raw.words.f1]).toEqual([undefined, 1]);
    expect([await versionOf(model), await versionOf(fr)]).toEqual([1, 2]);
  });

  test('sentences that are each a text of their own do not teach that sentences never end', () => {
    const model = train(french().replaceAll('# text', '# newdoc\n# text'));
    expect(model.info.cuts).toEqual(['tokens', 'multiword tokens']);
    expect(cut(model, 'Elle parle. Elle rêve.')).toHaveLength(2);
  });

  test.each(['hmm', 'memm', 'perceptron'])(
    'a %s has one too, also with nothing held out',
    (algorithm) => {
      const model = train(french(16), { algorithm, heldOut: 0 });
      expect(cut(model, "L'homme parle du marché.")).toEqual(["L'|homme|parle|de|le|marché|."]);
    },
  );

  test('a model that is trained onward cuts as its base does', () => {
    const more = read('Le/DET vin/NOUN', 'a.txt');
    expect(cut(trainModel(more, {}, { base: fr }), 'du vin')).toEqual(['de|le|vin']);
    const plain = trainModel(more, { cutting: 'rules' }, { base: fr, cutsText: true });
    expect(cut(plain, 'du vin')).toEqual(['du|vin']);
  });

  test('a few corrections leave the rules in place, unless asked', () => {
    const base = trainModel(read('Le/DET vin/NOUN', 'a.txt'));
    const few = read("I/X can't/X go/X\nAnn's/X cat/X won't/X eat/X", 'a.txt');
    expect(trainModel(few, {}, { base, cutsText: true }).cutter).toBeUndefined();
    expect(trainModel(few, { cutting: 'learned' }, { base, cutsText: true }).cutter).toBeDefined();
  });
});

describe('from bare tokens', () => {
  const bare = (text: string) => train(text.replace(/\S+/g, '$&/X'), {}, 'a.txt');
  const TEXT = "They don't like John's long-lost dog (really).";

  test('keeps whole what the corpus does, and has no score from raw text', () => {
    const model = bare("I can't go .\nA well-known man left .\nAnn's cat won't eat .\n".repeat(8));
    expect(cut(model, TEXT)).toEqual(["They|don't|like|John's|long-lost|dog|(|really|)|."]);
    expect(model.info.report.raw).toBeUndefined();
    expect(() => evaluateRaw(model, read('a/X b/X', 'a.txt'))).toThrow('only tokens');
  });

  test('splits what the corpus does', () => {
    const model = bare("I ca n't go .\nA well-known man did n't .\nAnn 's cat is n't here .\n");
    expect(cut(model, TEXT)).toEqual(["They|do|n't|like|John|'s|long-lost|dog|(|really|)|."]);
  });

  test('a text that spells "do n\'t" is no raw text, unless that is a slip', () => {
    const [apart, joined] = ["do/AUX n't/PART", "don't=do/AUX+n't/PART"].map(
      (words) => (length) =>
        Array.from({ length }, (_, at) =>
          conlluOf(`We/PRON ${words} go/VERB ${at}/NUM times/NOUN~ ./PUNCT`),
        ).join(''),
    );
    const model = train(apart(30));
    expect([cut(model, "I don't."), model.info.report.raw]).toEqual([["I|do|n't|."], undefined]);
    expect(train(apart(4) + joined(26)).info.report.raw.words.f1).toBe(1);
  });

  test('a corpus of characters has every character for a token', () => {
    const model = bare('我 们 在 北 京 学 习 中 文 。\n他 有 2 0 本 书 。\n');
    expect(cut(model, '朋友买了35个iPad。')).toEqual(['朋|友|买|了|3|5|个|i|P|a|d|。']);
  });

  test('or only those of the script without spaces', () => {
    const model = bare('我 们 在 北 京 学 习 Java 。\n他 有 20 本 书 。\n');
    expect(cut(model, '朋友买了35个iPad。')).toEqual(['朋|友|买|了|35|个|iPad|。']);
  });

  test('learns the words of Chinese', () => {
    const model = train(formatCorpus(read(chinese()), 'slash'), {}, 'a.txt');
    expect(cut(model, '一个学生在图书馆看书。')).toEqual(['一|个|学生|在|图书|馆|看|书|。']);
  });
});

describe('the stored cutter', () => {
  test('is the same for one seed, and cuts the same from its file', async () => {
    const bytes = await writeModel(fr);
    expect(await writeModel(train(french()))).toEqual(bytes);
    const text = "Suite L'ami parle aux voisins.";
    expect(tagText(await readModel(bytes, 'm'), text)).toEqual(tagText(fr, text));
  });

  test('of format 2 cuts as it did then', async () => {
    const model = await readModel(readFileSync('test/models/fixtures/v2/cutter.marginalia'), 'm');
    expect(cut(model, "Notes M. Roux s'approche peut-être du four. L'ami rêve aux prés.")).toEqual([
      'Notes',
      "M.|Roux|s'|approche|peut-être|de|le|four|.",
      "L'|ami|rêve|à|les|prés|.",
    ]);
  });

  test.each(['facts', 'words.weights', 'tokens.chain'])('without its %s is refused', (name) => {
    const arrays = { ...fr.parameters.arrays, [`cutter.${name}`]: undefined };
    expect(() => openModel(fr.info, { ...fr.parameters, arrays })).toThrow('the model is damaged');
  });
});

describe('any text', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      'du',
      'à',
      "l'",
      'levarme',
      'İ',
      '图书馆',
      '。',
      '. ',
      ' ',
      '\n',
      '\r\n\r\n',
      '\u0301',
    ),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const texts = fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join(''));

  function check(text: string, model): void {
    const sentences = splitSentences(text, inShares(model.cutter));
    const isBlank = (from: number, to: number) =>
      text
        .slice(from, to)
        .split('')
        .every((_, at) => classAt(text, from + at) & BLANK);
    let reached = 0;
    for (const { start, end } of sentences.flat()) {
      const fits = start >= reached && end >= start && end - start <= MAX_TOKEN_LENGTH;
      if (!fits || !isBlank(reached, start) || splitsPair(text, end))
        expect.fail(`${start}-${end}`);
      reached = end;
    }
    expect(isBlank(reached, text.length)).toBe(true);
    expect(sentences.filter(({ length }) => length === 0 || length > MAX_SENTENCE_TOKENS)).toEqual(
      [],
    );
  }

  test('has each of its characters in one word, in order', () => {
    fc.assert(fc.property(texts, fc.constantFrom(fr, zh, pt), check), { numRuns: 400 });
  });

  test.each(['du ', 'a', 'a-', '图', 'a\u0301'])(
    'keeps to the limits with endless "%s"',
    (unit) => {
      for (const model of [fr, zh]) check(unit.repeat(4000), model);
    },
  );
});

test.each([
  ['du', 'de le', [1, 1]],
  ['Aux', 'À les', [1, 2]],
  ['à', 'a a', [1, 0]],
  ['בבית', 'ב ה_ בית', [1, 0, 3]],
  ['ביתו', 'בית_ _של_ _הוא', [3, 0, 1]],
])('the words of "%s" share its letters', (token, words, lengths) => {
  expect(sharesOf(token, words.split(' '))).toEqual(lengths);
});
