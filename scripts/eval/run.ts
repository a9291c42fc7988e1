// `npm run eval [part...]` measures the accuracies in the docs, and prints them as Markdown.
import { dataPath } from '../data';
import { runParts } from '../parts';
import { bundled, unseenGenre } from './bundled';
import { calibration } from './calibration';
import { check } from './check';
import { corrections } from './corrections';
import { evaluateLines } from './lines';
import { percent, startTable } from './markdown';
import { morphology, notEnglish } from './morphology';
import { annotating, fewShot, german, germanNames, names } from './own-labels';
import { pins } from './pins';
import { linking, relations } from './relations';
import { review } from './review';
import { scoreSegmentation } from './segmentation';
import { brown, chunking, families, variants } from './supervised';
import { roles, trees } from './syntax';
import { evaluateUnsupervised } from './unsupervised';

function segmentation(): void {
  const head = ['Corpus', 'Tokens, by sentence', 'Tokens, by paragraph', 'Sentences'];
  const row = startTable('Segmentation F1', head);
  for (const file of ['ewt/dev.conllu', 'ewt/test.conllu']) {
    const { tokenF1, paragraphTokenF1, sentenceF1 } = scoreSegmentation(dataPath(file));
    row(file, ...[tokenF1, paragraphTokenF1, sentenceF1].map((score) => score.toFixed(2)));
  }
}

async function unsupervised(): Promise<void> {
  const head = ['Model', 'Dictionary', 'Accuracy', 'Published', 'CPU s'];
  const row = startTable('Learning without tags, EWT UPOS', head);
  for (const {
    system,
    dictionary,
    accuracy,
    published,
    cpuSeconds,
  } of await evaluateUnsupervised())
    row(
      system,
      dictionary,
      percent(accuracy),
      published ? percent(published) : '',
      cpuSeconds.toFixed(1),
    );
}

async function lines(): Promise<void> {
  const head = ['Model', 'Segment precision', 'Segment recall', 'Line accuracy', 'Published'];
  const row = startTable('Tagging lines, Perl FAQ', head);
  for (const { system, precision, recall, lineAccuracy, published } of await evaluateLines()) {
    const theirs = published
      ? [published.precision, published.recall].map(percent).join(' / ')
      : '';
    row(system, ...[precision, recall, lineAccuracy].map(percent), theirs);
  }
}

void runParts({
  segmentation,
  families,
  variants,
  chunking,
  brown,
  calibration,
  check,
  review,
  unsupervised,
  lines,
  bundled,
  pins,
  relations,
  linking,
  trees,
  roles,
  corrections,
  unseenGenre,
  names,
  fewShot,
  annotating,
  german,
  germanNames,
  morphology,
  notEnglish,
});
