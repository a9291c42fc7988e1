// The exports of other tools in columns and markup, each read with no option.
import { describe, expect, test } from 'vitest';
import { describeDetected } from '../../src/corpus/detect';
import { formatCorpus } from '../../src/corpus/write';
import { expectRead, problems, read, row, sentenceOf, shown } from './helpers';
import { SAMPLES } from './samples';

const TAGGED = 'Ada/B-PER Byron/I-PER left/O Baku/B-LOC';

test.each([
  [
    'pubtator',
    [
      'Zinc/B-Chemical and/O colds/O',
      'Zinc/O shortened/O colds/B-Disease ./O',
      'It/O tasted/O bad/O ./O',
    ],
  ],
  ['ontonotes', ['New/NNP Delhi/NNP ./.']],
  ['trees', ['Add/VB 1/2/CD ./.', 'Yes/UH']],
  ['rasa', ['fly/O to/O New/B-city York/I-city on/O Monday/B-day', 'hello/O']],
  ['opennlp', ['Ada/B-PER Byron/I-PER wrote/O ./O', 'It/O rained/O in/O Baku/B-LOC']],
  ['inline', ['AT&T/B-ORG left/O on/O May/B-DATE 3/I-DATE ./O']],
])('%s', (format, sentences) => {
  for (const input of [SAMPLES[format], SAMPLES[format].replaceAll('\n', '\r\n')])
    expect(expectRead(input, sentences).detected.format).toBe(format);
});

test('OntoNotes has entities too', () => {
  expectRead(SAMPLES.ontonotes, ['New/B-GPE Delhi/I-GPE ./O'], { layer: 'ner' });
});

test.each([
  ['<PER>Ada Byron</PER> left <LOC>Baku</LOC>\n', [TAGGED]],
  [
    '<?xml version="1.0"?>\n<corpus>\n <s><entity type="PER">Ada\n Byron</entity> left <entity type="LOC">Baku</entity></s>\n</corpus>',
    [TAGGED],
  ],
  ['Take <drug>zinc</drug> if 1 < 2.\n', ['Take/O zinc/B-drug if/O 1/O </O 2/O ./O']],
  [
    '<p>See <orgName>Bank of <placeName>Oman</placeName></orgName></p>',
    ['See/O Bank/B-orgName of/I-orgName Oman/I-orgName'],
  ],
])('inline XML %j', (input, sentences) => void expectRead(input, sentences));

test.each([
  [`${SAMPLES.opennlp}<START:PER> Ada left\n`, '4:1: <START> has no <END>'],
  ['( (S (NN a) (NN b)\n( (S (NN c) (NN d)))\n', '1:1: the tree is never closed'],
  [
    'We met <PER>Ada</PER>.\nThen <PER>Bo left.\n\nSo did <PER>Cy</PER>.\n',
    '2:1: <PER> is never closed',
  ],
  [
    SAMPLES.pubtator.replace('\t30\t35', '\t29\t34'),
    '4:1: the text has " cold" there, not "colds"',
  ],
])('a fault in %j costs only its sentence', (input, problem) => {
  const corpus = read(input);
  expect([problems(corpus), corpus.skipped]).toEqual([[problem], 1]);
  expect(corpus.sentences.length).toBeGreaterThan(0);
});

describe('WebAnno TSV', () => {
  const file = (...rows) =>
    `#FORMAT=WebAnno TSV 3.2\n#T_SP=x.type.pos.POS|PosValue\n#T_SP=webanno.custom.Term|kind\n#T_RL=webanno.custom.Link|BT_webanno.custom.Term\n\n\n#Text=ignored\n${rows.join('\n').replaceAll(' ', '\t')}\n`;
  const rows = [
    '1-1 0-3 Ada NNP PER[1] _',
    '1-2 4-9 Byron NNP PER[1] _',
    '1-3 10-12 a\\_ _ WORK\\_ART 1-1',
  ];

  test('a layer of spans comes before parts of speech, unless those are asked for', () => {
    expectRead(file(...rows), ['Ada/B-PER Byron/I-PER a_/B-WORK_ART']);
    expectRead(file(...rows), ['Ada/NNP Byron/NNP a_/_'], { layer: 'pos' });
    expect(() => read(file(...rows), { layer: 'x' })).toThrow(
      'the file has "POS.PosValue", "Term.kind"',
    );
  });

  test('neighbours stay apart, part of a token is cut off, and the longer of two stays', () => {
    const corpus = read(
      file(
        '1-1 0-1 A X P _',
        '1-2 2-3 B X P _',
        '1-3 4-9 exUSA X _ _',
        '1-3.1 6-9 USA _ L _',
        '1-4 10-11 C X O1[2]|L[3] _',
        '1-5 12-13 D X O1[2] _',
      ),
    );
    expect(shown(corpus)).toEqual(['A/B-P B/B-P ex/O USA/B-L C/B-O1 D/I-O1']);
    expect([problems(corpus), corpus.losses]).toEqual([[], { nested: 1, layers: 5 }]);
  });

  test('is written with offsets in UTF-16 that run through the document', () => {
    const written = formatCorpus(['🙂/O', 'New/B-A_B York/I-A_B'].map(sentenceOf), 'webanno');
    expect(written).toContain(
      '\n\n\n#Text=🙂\n1-1\t0-2\t🙂\t_\t_\t\n\n#Text=New York\n2-1\t3-6\tNew\t*[1]\tA\\_B[1]\t\n',
    );
    expectRead(formatCorpus([sentenceOf('a/DT b/NN')], 'webanno'), ['a/DT b/NN']);
  });
});

describe('columns and pairs', () => {
  test.each([
    ['Ada|NNP|B-PER Byron|NNP|I-PER left|VBD|O Baku|NNP|B-LOC\n', [TAGGED]],
    ['Add/VB/O 1/2/CD/B-N //SYM/O\n', ['Add/O 1/2/B-N //O']],
    ['Dogs/NNS/dog barked/VBD/bark ././.\n', ['Dogs/NNS barked/VBD ./.']],
    ['word tag\nAda B-PER\n  O\nleft O\n', ['Ada/B-PER left/O']],
    ['Dogs\tNNS\tok\nbark\tVBP\tok\n.\t.\tok\n', ['Dogs/NNS bark/VBP ./.']],
    ['"Dogs"\t"NNS"\n"bark"\t"VBP"\n', ['Dogs/NNS bark/VBP']],
    ['Satz;Wort;Art;\n1;Das;ART;\n1;Haus;NN;\n', ['Das/ART Haus/NN']],
    ['a|DT cat|NN\n', ['a/DT cat/NN']],
    ['他/r  在/p  [中央/n  电台/n]nt  [//w\n', ['他/r 在/p 中央/n 电台/n [//w']],
    ['We/PRP\nleft/VBD\n\nGo/VB\non/RP\n', ['We/PRP left/VBD', 'Go/VB on/RP']],
    [
      '<doc n="1">\n<s>\nHi\tUH\thi\n<g/>\n!\tSENT\t!\nAll\tDT\tall\n</s>\n<s>\n<\tSYM\t<\n</s>\n</doc>\n',
      ['Hi/UH !/SENT All/DT', '</SYM'],
    ],
    ['雪\t名詞\t雪\n降っ\t動詞\t降る\nた\t助動詞\tた\n', ['雪/名詞 降っ/動詞 た/助動詞']],
    [
      'd1\t0\t3\tAda\tB-PER\nd1\t4\t9\tByron\tI-PER\nd1\t10\t14\tleft\tO\nd1\t15\t19\tBaku\tB-LOC\n',
      [TAGGED],
    ],
    [
      'Ada B-Given and last name\nByron I-Given and last name\nleft O\n',
      ['Ada/B-Given and last name Byron/I-Given and last name left/O'],
    ],
    ['de:Ada\tB-PER\nde:ging\tO\nde::\tO\n', ['Ada/B-PER ging/O :/O']],
    ['Mot,Étiquette\nLe,DET\nchat,NOUN\ndort,VERB\n', ['Le/DET chat/NOUN dort/VERB']],
    ['句\t词\t词性\n1\t他\tPN\n1\t走\tVV\n2\t好\tVA\n', ['他/PN 走/VV', '好/VA']],
    [row('1 Ada', 'SpaceAfter=No|Ent=B-PER') + row('2 !', 'Ent=O'), ['Ada/B-PER !/O']],
  ])('%j', (input, sentences) => void expectRead(input, sentences));

  test('another part of a token can be chosen', () => {
    const corpus = expectRead('Ada|NNP|B-PER left|VBD|O .|.|O\n', ['Ada/NNP left/VBD ./.'], {
      layer: 2,
    });
    expect(describeDetected(corpus.detected)).toBe(
      'word/TAG, parted by |, words in column 1, tags in column 2',
    );
  });
});
