import type { Sentence } from '../../src/corpus/sentence';
import { loadModelFile } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { countTokens } from '../../src/learning/split';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import type { Evaluation } from '../../src/models/report';
import { tagText } from '../../src/models/tag';
import { readData } from '../data';
import { inTable, recased, retyped } from '../models/corpora';
import { percent, startTable } from './markdown';
import { placesOf } from './segmentation';

const [ADAPTATION_SENTENCES, TESTED_SENTENCES] = [200, 1000];

/** A word is right when it is cut at the right place and has the right tag. */
function f1FromRawText(model: Model, sentences: readonly Sentence[]): number {
  const keysOf = (tokens: Sentence['tokens']): string[] =>
    placesOf(tokens.map(({ text }) => text)).map(
      (place, index) => `${place} ${tokens[index]!.tag ?? ''}`,
    );
  let [right, total] = [0, 0];
  for (const { text = '', tokens } of sentences) {
    const gold = new Set(keysOf(tokens));
    const found = keysOf(tagText(model, text).flatMap((sentence) => sentence.tokens));
    right += found.filter((key) => gold.has(key)).length;
    total += gold.size + found.length;
  }
  return (2 * right) / total;
}

export async function readNews(split: string): Promise<Sentence[]> {
  const types = { Person: 'PER', Location: 'LOC', Facility: 'LOC', Organization: 'ORG' };
  return retyped(await readData(`news/${split}.iob2`), inTable(types));
}

const f1Of = ({ entities }: Evaluation, wanted: string): string =>
  percent(entities!.types.find(({ type }) => type === wanted)!.f1);

async function partsOfSpeech(): Promise<void> {
  const head = ['Model', 'Accuracy', 'Unseen words', 'From raw text', 'In lower case'];
  const row = startTable('Parts of speech, EWT test', [...head, 'Calibration error']);
  for (const name of ['en-upos-accurate', 'en-xpos-accurate', 'en-upos', 'en-xpos']) {
    const model = await loadModelFile(name);
    const test = await readData('ewt/test.conllu', { layer: model.info.layer });
    const { accuracy, unseen, calibration } = evaluateModel(model, test);
    const fromRawText = f1FromRawText(model, test);
    const lowered = evaluateModel(model, recased(test, 'lower', 1)).accuracy;
    const scores = [accuracy, unseen.accuracy, fromRawText, lowered, calibration.error];
    row(`\`${name}\``, ...scores.map(percent));
  }
}

async function names(): Promise<void> {
  const types = ['PER', 'LOC', 'ORG'];
  const row = startTable('Names', ['Model', 'Test split', 'F1', ...types, 'Calibration error']);
  const uner = await readData('uner/test.iob2');
  const tests = {
    UNER: uner,
    'UNER in lower case': recased(uner, 'lower', 1),
    News: await readNews('test'),
  };
  for (const name of ['en-entities', 'en-ner']) {
    const model = await loadModelFile(name);
    for (const [corpus, test] of Object.entries(tests)) {
      const scores = evaluateModel(model, test);
      const f1s = [percent(scores.entities!.f1), ...types.map((type) => f1Of(scores, type))];
      row(`\`${name}\``, corpus, ...f1s, percent(scores.calibration.error));
    }
  }
}

async function otherTypes(): Promise<void> {
  const row = startTable('The other types of en-entities', ['Type', 'Corpus', 'Entities', 'F1']);
  const model = await loadModelFile('en-entities');
  const [fewNerd, reDocRed] = [
    await readData('names/fewnerd.iob2'),
    await readData('names/redocred-test.iob2'),
  ];
  const tests = {
    'Few-NERD': retyped(
      fewNerd.slice(-1000),
      inTable({ product: 'PRODUCT', art: 'WORK', event: 'EVENT' }),
    ),
    'Re-DocRED': retyped(reDocRed.slice(0, 1000), inTable({ TIME: 'DATE', NUM: 'AMOUNT' })),
  };
  for (const [corpus, test] of Object.entries(tests)) {
    for (const { type, support, f1 } of evaluateModel(model, test).entities!.types)
      if (support > 0) row(type, corpus, String(support), percent(f1));
  }
}

export async function bundled(): Promise<void> {
  await partsOfSpeech();
  await names();
  await otherTypes();
}

/** Adapts to biomedical articles on the first sentences of CRAFT, and tests on its last ones. */
export async function unseenGenre(): Promise<void> {
  const craft = await readData('craft/train.conllu', { layer: 'xpos' });
  const [seen, unseen] = [craft.slice(0, ADAPTATION_SENTENCES), craft.slice(-TESTED_SENTENCES)];
  const ewt = await readData('ewt/test.conllu', { layer: 'xpos' });
  const head = ['Model', 'CRAFT', 'Its calibration error', 'Change on EWT test'];
  const row = startTable('Adapting to biomedical articles', head);
  for (const name of ['en-xpos-accurate', 'en-xpos']) {
    const base = await loadModelFile(name);
    base.encoder?.makeRoomFor(countTokens([...unseen, ...ewt]));
    const usual = evaluateModel(base, ewt).accuracy;
    const models = { [`\`${name}\``]: base, adapted: trainModel(seen, {}, { base }) };
    for (const [label, model] of Object.entries(models)) {
      const { accuracy, calibration } = evaluateModel(model, unseen);
      const change = model === base ? '' : percent(evaluateModel(model, ewt).accuracy - usual);
      row(label, percent(accuracy), percent(calibration.error), change);
    }
  }
}
