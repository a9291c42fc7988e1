import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { documentsOf, wordsOf } from '../../scripts/models/corpora';
import { standardFeatures, trainCrfsuite } from './crfsuite';
import { builtLibrary, median, secondsOf } from './measure';
import { peer } from './peers';

const PARTS = 8;

interface Wink {
  its: { pos: unknown };
  readDoc(text: string): { tokens(): { out(property: unknown): string[] } };
}

/** Brown's tokens as running text, a paragraph to five sentences. */
function textOf(sentences: readonly string[][]): string {
  const lines = sentences.map((words, index) => words.join(' ') + (index % 5 === 4 ? '\n\n' : ' '));
  return lines
    .join('')
    .replace(/ ([.,;:?!)]|'')/g, '$1')
    .replace(/(``|\() /g, '$1')
    .replace(/``|''/g, '"');
}

/**
 * No model here was trained on Brown. Every system tags each part once, in turn, so that none sees
 * a text twice; the first part warms it up.
 */
export async function tagging(): Promise<void> {
  const documents = documentsOf(await readData('brown')).map((document) => document.map(wordsOf));
  const { loadModel } = builtLibrary();
  const [upos, forMarginals, xpos, ner] = await Promise.all(
    ['en-upos', 'en-upos', 'en-xpos', 'en-ner'].map((name) => loadModel(name)),
  );
  const wink = peer<(model: unknown, pipe: string[]) => Wink>('wink-nlp')(
    peer('wink-eng-lite-web-model'),
    ['sbd', 'pos'],
  );
  const compromise = peer<(text: string) => unknown>('compromise');
  const { tagger } = trainCrfsuite(await readData('ewt/train.conllu'), 'averaged-perceptron');

  const fromText = (tag: (text: string) => unknown) => (sentences: string[][]) => {
    const text = textOf(sentences);
    return secondsOf(() => tag(text));
  };
  const systems: Record<string, (sentences: string[][]) => number> = {
    'wink-nlp, sbd + pos': fromText((text) => wink.readDoc(text).tokens().out(wink.its.pos)),
    '`en-upos`': fromText((text) => upos!.tag(text)),
    '`en-upos`, all marginals': fromText((text) => forMarginals!.tag(text, { marginals: true })),
    '`en-xpos`': fromText((text) => xpos!.tag(text)),
    '`en-ner`': fromText((text) => ner!.tag(text)),
    'CRFsuite, from ready-made features': (sentences) => {
      const features = sentences.map(standardFeatures);
      return secondsOf(() => features.map((sentence) => tagger.tag(sentence)));
    },
    compromise: fromText(compromise),
  };

  const speeds = new Map(Object.keys(systems).map((name): [string, number[]] => [name, []]));
  for (let part = 0; part < PARTS; part++) {
    const all = documents.filter((_, index) => index % PARTS === part).flat();
    for (const [name, time] of Object.entries(systems)) {
      // The slow ones get a tenth.
      const sentences = /^(compromise|CRFsuite)/.test(name) ? all.slice(0, all.length / 10) : all;
      const speed = sentences.flat().length / time(sentences);
      if (part > 0) speeds.get(name)!.push(speed);
    }
  }
  const row = startTable('Tagging', ['System', 'Tokens a second', 'Against wink-nlp']);
  const [baseline] = [...speeds.values()].map(median);
  for (const [name, each] of speeds) {
    row(
      name,
      (Math.round(median(each) / 1000) * 1000).toLocaleString('en'),
      `${(median(each) / baseline!).toFixed(2)}×`,
    );
  }
}
