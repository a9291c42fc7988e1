// Tiny treebanks, made up from a few phrases. "du=de/ADP+le/DET" is a multiword token, and a token
// that ends in "~" has no space after it.
import { Random } from '../../src/base/random';

export function conlluOf(sentence: string): string {
  let [text, count] = ['', 0];
  const row = (id: string | number, form: string, tag: string, misc = '_') =>
    [id, form, '_', tag, '_', '_', '_', '_', '_', misc].join('\t');
  const rows = sentence.split(' ').flatMap((token) => {
    const touches = token.endsWith('~');
    const [surface, parts = surface] = token.replace(/~$/, '').split('=');
    const words = parts.split('+').map((word) => word.split('/'));
    const misc = touches ? 'SpaceAfter=No' : '_';
    text += surface.split('/')[0] + (touches ? '' : ' ');
    if (words.length === 1) return row(++count, words[0][0], words[0][1], misc);
    const range = row(`${count + 1}-${count + words.length}`, surface, '_', misc);
    return [range, ...words.map(([form, tag]) => row(++count, form, tag))];
  });
  return `# text = ${text.trim()}\n${rows.join('\n')}\n\n`;
}

/** Each sentence takes one phrase from each slot. */
function sentencesOf(slots: string[], count: number): string[] {
  const random = new Random(7);
  const choices = slots.map((slot) => slot.split(' | '));
  return Array.from({ length: count }, () =>
    choices.map((phrases) => phrases[random.below(phrases.length)]).join(' '),
  );
}

const FRENCH = [
  "L'/DET~ enfant/NOUN | L'/DET~ homme/NOUN | Le/DET chat/NOUN | La/DET voisine/NOUN | M./NOUN Roux/PROPN | Elle/PRON",
  "parle/VERB | rêve/VERB | revient/VERB | s'/PRON~ approche/VERB | parle/VERB peut-être/ADV | revient/VERB aujourd'hui/ADV",
  "du=de/ADP+le/DET jardin/NOUN~ | du=de/ADP+le/DET marché/NOUN~ | au=à/ADP+le/DET village/NOUN~ | aux=à/ADP+les/DET amis/NOUN~ | de/ADP l'/DET~ école/NOUN~ | à/ADP la/DET porte/NOUN~",
  './PUNCT',
];
const HEADINGS = ['Notes/NOUN', 'Le/DET jardin/NOUN', 'Suite/NOUN'];

/** Every fourth sentence is a heading, with no stop. */
export const french = (count = 80): string =>
  sentencesOf(FRENCH, count)
    .map((sentence, at) => conlluOf(at % 4 === 1 ? HEADINGS[at % 3] : sentence))
    .join('');

const CHINESE = [
  '我们/PRON~ | 他们/PRON~ | 小王/PROPN~ | 这/DET~ 位/NOUN~ 老师/NOUN~ | 一/NUM~ 个/NOUN~ 学生/NOUN~',
  '今天/NOUN~ | 已经/ADV~ | 也/ADV~ | 明天/NOUN~',
  '在/ADP~ 图书/NOUN~ 馆/PART~ | 在/ADP~ 北京/PROPN~ | 在/ADP~ 火车/NOUN~ 站/PART~',
  '看/VERB~ 书/NOUN~ | 学习/VERB~ 中文/NOUN~ | 喝/VERB~ 绿茶/NOUN~ | 等/VERB~ 朋友/NOUN~',
  '。/PUNCT',
];

export const chinese = (count = 60): string => sentencesOf(CHINESE, count).map(conlluOf).join('');

/** "à" has one letter for two words, and a pronoun may hang on any verb. */
const IBERIAN = [
  'Ela/PRON | Ana/PROPN | O/DET gato/NOUN',
  'quer/AUX | vai/AUX | pode/AUX',
  `${['levar', 'chamar', 'mandar', 'puxar', 'guiar', 'trazer']
    .flatMap((verb) => [`${verb}/VERB`, `${verb}me=${verb}/VERB+me/PRON`])
    .join(' | ')}`,
  'à=a/ADP+a/DET praia/NOUN~ | à=a/ADP+a/DET escola/NOUN~ | ao=a/ADP+o/DET rio/NOUN~ | o/DET nome/NOUN~',
  './PUNCT',
];

export const iberian = (count = 80): string => sentencesOf(IBERIAN, count).map(conlluOf).join('');

const NOUNS = ['gato', 'perro', 'niño', 'libro', 'coche', 'amigo', 'vecino', 'caballo'];
const VERBS = ['mir', 'busc', 'llev', 'dibuj', 'lav'];

/** Subject, verb and object, with trees, lemmas and number. */
export function parsedTreebank(count: number, seed = 1): string {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const [isMany, hasMany, hasAdjective] = [0, 1, 2].map(() => random.below(2) === 0);
    const number = (many) => `Number=${many ? 'Plur' : 'Sing'}`;
    const phrase = (many, first, deprel) => {
      const noun = NOUNS[random.below(NOUNS.length)];
      return [
        [many ? 'los' : 'el', 'el', 'DET', number(many), first + 1, 'det'],
        [noun + (many ? 's' : ''), noun, 'NOUN', number(many), 3, deprel],
      ];
    };
    const verb = VERBS[random.below(VERBS.length)];
    const words = [
      ...phrase(isMany, 1, 'nsubj'),
      [verb + (isMany ? 'an' : 'a'), `${verb}ar`, 'VERB', number(isMany), 0, 'root'],
      ...phrase(hasMany, 4, 'obj'),
      ...(hasAdjective
        ? [[hasMany ? 'rojos' : 'rojo', 'rojo', 'ADJ', number(hasMany), 5, 'amod']]
        : []),
      ['.', '.', 'PUNCT', '_', 3, 'punct'],
    ];
    const rows = words.map(([form, lemma, upos, feats, head, deprel], at) =>
      [at + 1, form, lemma, upos, '_', feats, head, deprel, '_', '_'].join('\t'),
    );
    return `# text = ${words.map(([form]) => form).join(' ')}\n${rows.join('\n')}\n\n`;
  }).join('');
}
