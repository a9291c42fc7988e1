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
export function textOf(sentences: readonly string[][]): string {
  const lines = sentences.map((words, index) => words.join(' ') + (index % 5 === 4 ? '\n\n' : ' '));
  return lines
    .join('')
    .replace(/ ([.,;:?!)]|'')/g, '$1')
    .replace(/(``|\() /g, '$1')
    .replace(/``|''/g, '"');
}

type System = (texts: string[][][]) => number;

/** Each gives the seconds that it takes over some texts, which are sentences of words. */
async function freshSystems(): Promise<Record<string, System>> {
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

  const fromText = (tag: (text: string) => unknown) => (texts: string[][][]) => {
    const raw = texts.map(textOf);
    return secondsOf(() => raw.forEach((text) => tag(text)));
  };
  return {
    'wink-nlp, sbd + pos': fromText((text) => wink.readDoc(text).tokens().out(wink.its.pos)),
    '`en-upos`': fromText((text) => upos!.tag(text)),
    '`en-upos`, all marginals': fromText((text) => forMarginals!.tag(text, { marginals: true })),
    '`en-xpos`': fromText((text) => xpos!.tag(text)),
    '`en-ner`': fromText((text) => ner!.tag(text)),
    'CRFsuite, from ready-made features': (texts) => {
      const features = texts.flat().map(standardFeatures);
      return secondsOf(() => features.map((sentence) => tagger.tag(sentence)));
    },
    compromise: fromText(compromise),
  };
}

/**
 * Each system's median tokens a second. They tag each part once, in turn, so that none sees a text
 * twice; the first part warms them up.
 */
async function speedsOn(documents: string[][][], asOneText: boolean): Promise<Map<string, number>> {
  const systems = await freshSystems();
  const speeds = new Map(Object.keys(systems).map((name): [string, number[]] => [name, []]));
  for (let part = 0; part < PARTS; part++) {
    const all = documents.filter((_, index) => index % PARTS === part);
    for (const [name, time] of Object.entries(systems)) {
      // The slow ones get a tenth.
      const texts = /^(compromise|CRFsuite)/.test(name) ? all.slice(0, all.length / 10) : all;
      const speed = texts.flat(2).length / time(asOneText ? [texts.flat()] : texts);
      if (part > 0) speeds.get(name)!.push(speed);
    }
  }
  return new Map([...speeds].map(([name, each]) => [name, median(each)]));
}

/** No model here was trained on Brown. */
export async function tagging(): Promise<void> {
  const documents = documentsOf(await readData('brown')).map((document) => document.map(wordsOf));
  const columns = [await speedsOn(documents, false), await speedsOn(documents, true)];
  const row = startTable('Tagging, in tokens a second', ['System', 'Documents', 'Books']);
  for (const name of columns[0]!.keys()) {
    const cells = columns.map((speeds) => {
      const [speed, [baseline]] = [speeds.get(name)!, [...speeds.values()]];
      const rounded = (Math.round(speed / 1000) * 1000).toLocaleString('en');
      return `${rounded} (${(speed / baseline!).toFixed(2)}×)`;
    });
    row(name, ...cells);
  }
}
