// Trees, lemmas and roles: the figures of the model card.
import type { Sentence } from '../../src/corpus/sentence';
import { loadModelFile } from '../../src/files/models';
import { evaluateRaw } from '../../src/learning/cutting/evaluate';
import { evaluateModel } from '../../src/learning/evaluate';
import { countTokens } from '../../src/learning/split';
import { trainAllLayers } from '../../src/learning/treebank';
import type { Model } from '../../src/models/model';
import { parse } from '../../src/models/parse';
import { tagSentence } from '../../src/models/tag';
import { readData } from '../data';
import { percent, startTable, timed } from './markdown';

/** To be called before anything else has the encoder read the sentences. */
function wordsPerSecond(model: Model, sentences: readonly Sentence[]): string {
  const { seconds } = timed(() => sentences.map((each) => parse(model, tagSentence(model, each))));
  return (countTokens(sentences) / Number(seconds)).toFixed(0);
}

export async function trees(): Promise<void> {
  const head = ['Model', 'UAS', 'LAS', 'Lemmas', 'LAS from raw text', 'Calibration error'];
  const row = startTable('Trees and lemmas', [...head, 'Words a second', 'Training, s']);
  const report = (name: string, model: Model, test: Sentence[], seconds = '') => {
    const speed = wordsPerSecond(model, test);
    const { uas, las, lemmas, calibrationError } = evaluateModel(model, test).syntax!;
    const scores = [uas, las, lemmas, evaluateRaw(model, test)!.las, calibrationError];
    row(name, ...scores.map((each) => percent(each!)), speed, seconds);
  };
  const spanish = await readData('languages/spanish/train.conllu');
  const { result, seconds } = timed(() => trainAllLayers(spanish, {}, { cutsText: true }));
  const megabytes = (process.resourceUsage().maxRSS / 1024).toFixed(0);
  const test = await readData('languages/spanish/test.conllu');
  report('Spanish, `--layer all`', result, test, `${seconds}, in ${megabytes} MB`);
  report('`en-syntax`', await loadModelFile('en-syntax'), await readData('ewt/test.conllu'));
}

export async function roles(): Promise<void> {
  const [model, test] = [await loadModelFile('en-roles'), await readData('roles/test.props')];
  const speed = wordsPerSecond(model, test);
  const { roles: given, rolesOfFoundPredicates, predicates } = evaluateModel(model, test);
  const head = [
    'Predicates given',
    'Its calibration error',
    'Predicates found',
    'Predicates with rolesets',
  ];
  const scores = [given!.f1, given!.calibrationError!, rolesOfFoundPredicates!.f1, predicates!.f1];
  startTable('F1 of semantic roles', [...head, 'Words a second'])(...scores.map(percent), speed);
}
