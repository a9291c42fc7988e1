import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_SENTENCE_TOKENS, MAX_TOKEN_LENGTH } from '../../src/text/limits';
import { segment } from '../../src/text/segment';
import { splitSentences } from '../../src/text/tokens';

const cut = (text) =>
  splitSentences(text).map((sentence) => sentence.map((token) => token.text).join(' '));
const sentences = (text) =>
  splitSentences(text).map((sentence) => text.slice(sentence[0].start, sentence.at(-1).end));

describe('tokens', () => {
  test.each([
    ["I don't think she's Ann's, we'll see", "I do n't think she 's Ann 's , we 'll see"],
    ['I can’t, WON’T and shouldn’t’ve', 'I ca n’t , WO N’T and should n’t ’ve'],
    ['cannot gonna dont Im sure', 'can not gon na do nt I m sure'],
    ['ce dont il parle im Haus', 'ce dont il parle im Haus'],
    ['its a shame about its tail', 'it s a shame about its tail'],
    ['as was his wont, he lets them', 'as was his wont , he lets them'],
    ["O'Brien's five o'clock, the dogs' bowls", "O'Brien 's five o'clock , the dogs ' bowls"],
    ["get 'em in the '90s or 80's", "get 'em in the '90s or 80's"],
    ['Dr. J. R. Li, Ph.D., of Acme Inc. left', 'Dr. J. R. Li , Ph.D. , of Acme Inc. left'],
    ['the U.S. team, e.g. No. 5', 'the U.S. team , e.g. No. 5'],
    ['pears, plums, etc.', 'pears , plums , etc .'],
    ['a well-known non-stop e-mail', 'a well - known non-stop e-mail'],
    ['(see https://a.org/x_(y)?q=1).', '( see https://a.org/x_(y)?q=1 ) .'],
    ['www.a.org, a.com/b or <jo.li+x@b-c.org>', 'www.a.org , a.com/b or < jo.li+x@b-c.org >'],
    ['src/my-file.ts and /usr/bin and/or .env', 'src/my-file.ts and /usr/bin and / or .env'],
    ['$1,200.50, 5% or .5 at 10:30pm', '$ 1,200.50 , 5 % or .5 at 10:30 pm'],
    ['20kg on the 3rd, in 3D, 1990-1995', '20 kg on the 3rd , in 3D , 1990 - 1995'],
    ['555-010-1234 on 2024-01-31 or 1/2/03', '555-010-1234 on 2024-01-31 or 1/2/03'],
    ['AT&T, C++, C# and Node.js', 'AT&T , C++ , C# and Node.js'],
    ['@jo #tag a_b __init__ _so_', '@jo #tag a_b __init__ _ so _'],
    ["goin' on for US$5", "goin' on for US$ 5"],
    ['wait...what--no?!', 'wait ... what -- no ?!'],
    ['fine:) ok ;-) <3', 'fine :) ok ;-) <3'],
    ['hi👩🏽‍🚀🇫🇷🇩🇪❤️1️⃣', 'hi 👩🏽‍🚀 🇫🇷 🇩🇪 ❤️ 1️⃣'],
    ['\ufeffa\u00a0b\u200bc\u202fd\u0000e', 'a b c d e'],
    ['co\u00adoperate می\u200cخواهم', 'co\u00adoperate می\u200cخواهم'],
    [
      'Tea &amp; cake, I don&#39;t say caf&eacute; or &#x1F600;',
      "Tea & cake , I do n't say café or 😀",
    ],
    ['R&D; &notes; a.org/?b=1&copy=2', 'R&D ; & notes ; a.org/?b=1&copy=2'],
    [
      'the commit-\ntee of Nor-\r\n  way should-\nn’t co\u00ad\noperate',
      'the committee of Norway should - n’t cooperate',
    ],
    [
      'a well-\nknown, evidence-\nbased pre-\nand post-war',
      'a well - known , evidence - based pre - and post-war',
    ],
    ['state-of-\nthe-art Anglo-\nSaxon', 'state - of - the - art Anglo - Saxon'],
    [".@jo_li's show, hi .@ann", ". @jo_li 's show , hi . @ann"],
    [
      'it fell.3,4 See Fig.2 Top or a.org/b.12 Now',
      'it fell . 3,4 See Fig.2 Top or a.org/b.12 Now',
    ],
    ['Ո՞վ է, ինչու՞ ոչ', 'Ո՞վ է , ինչու՞ ոչ'],
    ['我喜欢Python。', '我 喜欢 Python 。'],
    ['ฉันรักคุณ', 'ฉัน รัก คุณ'],
  ])('%s', (text, tokens) => expect(cut(text).join(' ')).toBe(tokens));
});

describe('sentences', () => {
  test.each([
    ['It rains. ', 'Does it? ', 'Yes!'],
    ['Mr. Li met J. K. Day at 5 p.m. on Jan. 3. ', 'They spoke.'],
    ['He left the U.S. ', 'The U.S. Army stayed.'],
    ['So did I. ', 'Mary took plan B. ', 'Nobody cared. ', '’Tis so.'],
    ['"Why?" she asked. ', '"Go home." ', '(He went.) ', '“Good.”'],
    ['Well... maybe... ', 'Then again, no.'],
    ['It grew. [12] ', 'Nobody knew. :) ', 'Good.'],
    ['it ended.', 'Then it began. ', 'and went on.'],
    ['1. Mix the flour. ', 'Bake it.'],
    ['The old dog that we saw there barked at\nJohn and\r\nran to meet old\rMary again.'],
    ['No stop here\n \n', 'and none here\r\r', 'or here'],
    ['Introduction\n', 'Dogs are found all over the world.'],
    ['What we found\n', 'The dogs slept.'],
    ['Buy these:\n', '- eggs\n', '- flour and\n  sugar\n', '2) milk'],
    ['Dear Ann,\n', 'Thanks for the book.'],
    ['Title\n', '=====\n', 'text follows'],
    ['यह एक बहुत\nलंबा वाक्य है। ', 'यह दूसरा है।'],
    ['It lowers pressure.12 ', 'Trials (two).3–5 ', 'He said “no.”7 ', 'It failed.¹² ', 'So.'],
    ['Mice were kept at 22 °C. ', 'Rats at 70°F. ', 'Food was given.'],
    ['We grew P. syringae pv. tomato and Brassica oleracea var. capitata there. ', 'it died.'],
    ['We went to Sci. & Tech. through the yard. ', 'we saw a tv. ', 'i ate 5 mg. ', 'it was shut.'],
    ['See Li v. Roe, 412 F. Supp. 2d 118 (E.D. Pa. 2006), and 18 U.S.C. App. § 3. ', 'It held.'],
    ['Under Fed. R. Civ. P. 12(b) and 55 Cal. Rptr. 3d 1 (9th Cir. 2001) it fails. ', 'It held.'],
    ['I met Ann. ', '20 people came with Ed. ', 'They left.'],
    ['Plan\n', '-3-day course\n', '-no fever, and\n  none before\n', '-Allergies: none\n', '•rest'],
    ['It fell at night to\n-5 degrees and stayed\nthere.'],
    ['Ես տանն եմ: ', 'Ժամը 10:30 է: ', 'Նա գնաց:'],
    ['Πού είναι; ', '«Γιατί;» ρώτησε. ', 'Ποιος\u037e ', 'Εγώ.'],
    ['Take α; then λόγος; and stop.'],
    ['ང་བོད་པ་ཡིན། །', 'ཁོ་འགྲོ།'],
    ['ᱟᱢ ᱪᱮᱫ᱾ ', 'ᱤᱧ ᱵᱮᱥ᱾'],
    ['كيف حالك؟ ', 'أنا بخير.'],
    ['「雨だ。」', '寒い！', '帰ろう。'],
  ])('%j', (...parts) => {
    expect(sentences(parts.join(''))).toEqual(parts.map((part) => part.trim()));
  });
});

test('a word that is not spelt as in the text keeps the text’s offsets', () => {
  const text = 'We don&#39;t com-\nmit &amp; go';
  const written = splitSentences(text)[0].map(({ start, end }) => text.slice(start, end));
  expect(written).toEqual(['We', 'do', 'n&#39;t', 'com-\nmit', '&amp;', 'go']);
});

describe('limits', () => {
  test('a sentence without a stop is cut at its best place', () => {
    const lengths = splitSentences(`${'word '.repeat(200)}; ${'word '.repeat(500)}`).map(
      (sentence) => sentence.length,
    );
    expect(lengths).toEqual([201, MAX_SENTENCE_TOKENS, 500 - MAX_SENTENCE_TOKENS]);
  });

  test.each([
    'a',
    '7',
    '.',
    'a-',
    'a.',
    '. ',
    '𝒜',
    'é\u0301',
    '👩‍',
    '\u0301',
    '語',
    '")',
    'a_',
    'pv. ',
    'ab.1 A',
    'ա՞',
    '།',
  ])('hold for a flood of %j', (unit) => {
    const text = `x${unit.repeat(3000)}`;
    const found = splitSentences(text);
    const tokens = found.flat().map((token) => token.text);
    expect(tokens.join('')).toBe(text.replaceAll(' ', ''));
    expect(tokens.every((token) => token.length <= MAX_TOKEN_LENGTH)).toBe(true);
    expect(tokens.every((token) => token.isWellFormed())).toBe(true);
    expect(found.every((sentence) => sentence.length <= MAX_SENTENCE_TOKENS)).toBe(true);
  });
});

describe('any text', () => {
  const pieces = [
    ...`.,'’"-_/:@#&()[]?!=≠$+\n\n    `,
    ...`a I É é ś ñ ế The Dr etc its dont n't s 1 20 kg www http:// txt 한 が 語 น้ำ कि 👍🏽 🇫🇷`.split(
      ' ',
    ),
  ];
  const texts = fc
    .array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' })
    .map((parts) => parts.join(''));
  const runs = { numRuns: 2000 };

  test('is covered by its tokens, in order, apart from white space', () => {
    fc.assert(
      fc.property(fc.oneof(texts, fc.string({ unit: 'binary' })), (text) => {
        const found = splitSentences(text);
        const tokens = found.flat();
        const visible = text.replace(/[\s\p{Cc}\p{Bidi_Control}\u200b]/gu, '');
        expect(tokens.map((token) => token.text).join('')).toBe(visible);
        expect(tokens.every((token) => token.end > token.start)).toBe(true);
        expect(found.every((sentence) => sentence.length > 0)).toBe(true);
      }),
      runs,
    );
  });

  test('is cut between graphemes', () => {
    const segmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });
    const graphemes = fc.array(fc.string({ unit: 'grapheme' })).map((parts) => parts.join('x '));
    fc.assert(
      fc.property(fc.oneof(texts, graphemes), (text) => {
        const boundaries = new Set(Array.from(segmenter.segment(text), ({ index }) => index));
        const { starts, ends } = segment(text);
        const inner = starts.filter((start, index) => start === ends[index - 1]);
        expect([...inner].filter((start) => !boundaries.has(start))).toEqual([]);
      }),
      runs,
    );
  });

  test('is cut alike with composed and decomposed accents', () => {
    fc.assert(
      fc.property(texts, (text) => {
        expect(cut(text.normalize('NFD')).map((s) => s.normalize())).toEqual(cut(text));
      }),
      runs,
    );
  });

  test('is cut alike with any line ends', () => {
    fc.assert(
      fc.property(texts, fc.constantFrom('\r\n', '\r'), (text, lineEnd) => {
        expect(cut(text.replaceAll('\n', lineEnd))).toEqual(cut(text));
      }),
      runs,
    );
  });

  test('keeps its result while other texts are cut', () => {
    const first = segment('One two.');
    for (let round = 0; round < 5000; round++) segment('A b c d e. F g.');
    expect([[...first.starts], [...first.ends], [...first.sentenceEnds]]).toEqual([
      [0, 4, 7],
      [3, 7, 8],
      [3],
    ]);
  });
});
