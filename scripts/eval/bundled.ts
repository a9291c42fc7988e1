import type { Sentence } from '../../src/corpus/sentence';
import { loadModelFile } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { headlineOf } from '../../src/models/report';
import { tagText } from '../../src/models/tag';
import { readData } from '../data';
import { documentsOf, genreOf, readGum, recased } from '../models/corpora';
import { englishTrainer } from '../models/english';
import { percent, startTable } from './markdown';
import { placesOf } from './segmentation';

const UNSEEN_GENRE = 'vlog';
const ADAPTATION_SENTENCES = 200;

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

export async function bundled(): Promise<void> {
  const head = [
    'Model',
    'Score',
    'Unseen words',
    'From raw text',
    'In lower case',
    'Calibration error',
  ];
  const row = startTable('Bundled models, test splits', head);
  const tests = {
    'en-upos': await readData('ewt/test.conllu'),
    'en-xpos': await readData('ewt/test.conllu', { layer: 'xpos' }),
    'en-ner': await readData('uner/test.iob2'),
  };
  for (const [name, test] of Object.entries(tests)) {
    const model = await loadModelFile(name);
    const evaluation = evaluateModel(model, test);
    const { entities, unseen, calibration } = evaluation;
    row(
      `\`${name}\``,
      percent(headlineOf(evaluation).score),
      entities ? '' : percent(unseen.accuracy),
      entities ? '' : percent(f1FromRawText(model, test)),
      percent(headlineOf(evaluateModel(model, recased(test, 'lower', 1))).score),
      percent(calibration.error),
    );
    for (const { type, f1 } of entities?.types ?? [])
      row(`\`${name}\`, ${type}`, percent(f1), '', '', '', '');
  }
}

/** Trains en-upos without a genre, then adapts it on a little of that genre and tests on the rest. */
export async function unseenGenre(): Promise<void> {
  const base = await (await englishTrainer(UNSEEN_GENRE))('en-upos');
  const documents = documentsOf(
    (await readGum('upos')).filter((sentence) => genreOf(sentence) === UNSEEN_GENRE),
  );
  const seen: Sentence[] = [];
  while (seen.length < ADAPTATION_SENTENCES) seen.push(...documents.shift()!);
  const adapted = trainModel(seen.slice(0, ADAPTATION_SENTENCES), {}, { base });
  const dev = await readData('ewt/dev.conllu');
  const row = startTable(`en-upos without GUM's ${UNSEEN_GENRE} genre`, [
    'Model',
    'That genre',
    'Its calibration error',
    'EWT dev',
  ]);
  for (const [name, model] of Object.entries({ 'As trained': base, Adapted: adapted })) {
    const { accuracy, calibration } = evaluateModel(model, documents.flat());
    row(
      name,
      percent(accuracy),
      percent(calibration.error),
      percent(evaluateModel(model, dev).accuracy),
    );
  }
}
