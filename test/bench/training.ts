import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, readData } from '../../scripts/data';
import { percent, startTable } from '../../scripts/eval/markdown';
import { wordsOf } from '../../scripts/models/corpora';
import { loadBundledEncoder } from '../../src/files/encoders';
import { loadModelFile } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { standardFeatures, trainCrfsuite } from './crfsuite';
import { benchFolder, builtLibrary, median, runCli, secondsOf } from './measure';
import { profileOf, type Reached, TIME_KERNELS } from './profile';

const out = (): string => join(benchFolder('models'), 'trained.marginalia');
const repeated = (count: number, time: () => number): number =>
  median(Array.from({ length: count }, time));

export async function training(): Promise<Reached[]> {
  const [sentences, test] = [await readData('ewt/train.conllu'), await readData('ewt/test.conllu')];
  const row = startTable('Training on EWT, UPOS', [
    'System',
    'Seconds',
    'Times as fast as L-BFGS',
    'Test accuracy',
  ]);
  let baseline: number | undefined;
  const report = (name: string, seconds: number, accuracy: number): void =>
    row(name, seconds.toFixed(2), ((baseline ??= seconds) / seconds).toFixed(1), percent(accuracy));

  for (const algorithm of ['lbfgs', 'averaged-perceptron'] as const) {
    const runs = [1, 2, 3].map(() => trainCrfsuite(sentences, algorithm));
    const right = test.flatMap((sentence) =>
      runs[2]!.tagger
        .tag(standardFeatures(wordsOf(sentence)))
        .map((tag, at) => tag === sentence.tokens[at]!.tag),
    );
    report(
      `CRFsuite, ${algorithm}`,
      median(runs.map(({ seconds }) => seconds)),
      right.filter(Boolean).length / right.length,
    );
  }
  const command = ['train', dataPath('ewt/train.conllu'), '--out', out()];
  const reportCommand = async (name: string, ...options: string[]) => {
    const seconds = repeated(5, () => runCli([...command, ...options]).seconds);
    const { accuracy } = evaluateModel(await loadModelFile(out()), test);
    report(name, seconds, accuracy);
    return { seconds, accuracy };
  };
  const usual = await reportCommand('`marginalia train`');
  await reportCommand('The same, an HMM', '--algorithm', 'hmm');
  let hmm = trainModel(sentences, { algorithm: 'hmm' });
  const seconds = repeated(5, () =>
    secondsOf(() => (hmm = trainModel(sentences, { algorithm: 'hmm' }))),
  );
  report('hmm, from sentences in memory', seconds, evaluateModel(hmm, test).accuracy);
  const ratio = baseline! / usual.seconds;
  const { inKernels, remains } = profileOf(
    runCli(command, TIME_KERNELS).kernels,
    1000 * usual.seconds,
  );
  return [
    {
      work: 'Default `train` on EWT, against CRFsuite’s L-BFGS',
      figure: `${ratio.toFixed(1)}× at ${percent(usual.accuracy)} %`,
      target: '9× at 94.7 %',
      limit: `${(ratio / inKernels).toFixed(0)}×: the kernels alone`,
      remains,
    },
  ];
}

export async function retraining(): Promise<void> {
  const row = startTable('Retraining on 500 sentences', ['Model', 'Seconds']);
  const sentences = (await readData('gum/train.conllu')).slice(0, 500);
  const partial = sentences.map(({ tokens }) => ({
    tokens: tokens.map((token, at) => (at % 4 ? { text: token.text } : token)),
  }));
  const base = await loadModelFile('en-upos');
  const vectors = { encoder: await loadBundledEncoder(), isOptional: true };
  const abstracts = (await readData('few-shot/bc5cdr/pool.iob2')).slice(0, 500);
  for (const each of [...sentences, ...abstracts]) vectors.encoder.vectorsOf(wordsOf(each));
  const cases = {
    'A new CRF on the encoder': () => trainModel(sentences, {}, { vectors }),
    'The same, on entities of BC5CDR': () =>
      trainModel(abstracts, {}, { vectors, keepsTerms: true }),
    'A new CRF of features alone': () => trainModel(sentences),
    'A new CRF, a quarter of the tokens tagged': () => trainModel(partial),
    'Onward from `en-upos`': () => trainModel(sentences, {}, { base }),
  };
  for (const [name, train] of Object.entries(cases))
    row(name, repeated(5, () => secondsOf(train)).toFixed(2));
}

export function growth(): void {
  const head = ['Model', 'A tenth: seconds', 'All: seconds', 'A tenth: MB', 'All: MB'];
  const row = startTable('Training on Brown', head);
  const files = readdirSync(dataPath('brown'))
    .filter((name) => /^c[a-r]\d\d$/.test(name))
    .map((name) => dataPath(`brown/${name}`));
  for (const algorithm of ['crf', 'hmm']) {
    const runs = [10, 1].map((step) =>
      runCli([
        'train',
        ...files.filter((_, index) => index % step === 0),
        '--algorithm',
        algorithm,
        '--out',
        out(),
      ]),
    );
    row(
      `\`${algorithm}\``,
      ...runs.map(({ seconds }) => seconds.toFixed(1)),
      ...runs.map(({ megabytes }) => megabytes.toFixed(0)),
    );
  }
}

/** The longest time for which a timer cannot fire while the library trains on EWT. */
export async function blocking(): Promise<void> {
  const { readCorpus, train } = builtLibrary();
  const corpus = await readCorpus(dataPath('ewt/train.conllu'));
  let [last, longest] = [performance.now(), 0];
  const look = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(look, 2);
  await train(corpus);
  look();
  clearInterval(timer);
  startTable('The library’s train', ['Longest block, ms'])(longest.toFixed(0));
}
