import { open, stat } from 'node:fs/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { fileSize } from '../../base/amount';
import { UsageError } from '../../base/problem';
import { AtomicFile } from '../../files/atomic';
import { isHmmPath, saveModelFile } from '../../files/models';
import { addVectors, loadBase, readTrainingFile, trainLoaded } from '../../files/training';
import { learningCurve } from '../../learning/learning-curve';
import { contextLike, withEstimateIfSmall } from '../../learning/small-corpus';
import {
  isTrainingFile,
  resourcesOf,
  TRAINING_FILE_EXTENSION,
  type TrainingPlan,
} from '../../learning/training-file';
import { MAGIC } from '../../models/file/layout';
import { withReport } from '../../models/model';
import { ALGORITHMS, checkOptions, needsTags, type TrainingOptions } from '../../models/options';
import { cuttingOf } from '../../views/report/wording';
import { wholeNumber, withoutUndefined } from '../arguments';
import { addInputOptions, orStandardInput, readingOf, type InputFlags } from '../input';
import { checkOverwrite } from '../output';
import { printError } from '../streams';
import { layerOfModel, loadReported, requireTags, warnOfOtherTags } from './learning/corpora';
import { startCutterThread } from './learning/cutter-thread';
import { columnsOption, repeated, seedOption } from './learning/flags';
import { printPass } from './learning/passes';
import { withProgress } from './learning/progress';
import { noteOnEncoder, resultOf, warnOfUnlearned } from './learning/result';

type Setting = [name: string, value: unknown];

interface Flags
  extends
    InputFlags,
    Pick<TrainingOptions, 'algorithm' | 'order' | 'seed' | 'epochs' | 'columns' | 'cutting'> {
  out?: string;
  force?: boolean;
  base?: string;
  encoder?: string;
  dev?: string[];
  dictionary?: string[];
  untagged?: string[];
  set?: Setting[];
  learningCurve?: boolean;
}

const LIST_OPTIONS = ['features', 'columns', 'interpolationWeights'];

export function define(command: Command): void {
  command
    .description('train a model')
    .argument(
      '[file...]',
      `corpus files or folders, or a training file (${TRAINING_FILE_EXTENSION})`,
    )
    .option('-o, --out <path>', 'where to save the model; a training file has a default')
    .option('--force', 'replace the file even if it is not a model')
    .addOption(
      new Option('--algorithm <name>', 'the model family (default: crf)').choices(ALGORITHMS),
    )
    .option('--order <n>', 'how many earlier tags count, for hmm and memm', wholeNumber(0))
    .addOption(seedOption())
    .option('--epochs <n>', 'passes over the data', wholeNumber(1))
    .addOption(columnsOption())
    .addOption(
      new Option(
        '--cutting <how>',
        'cut raw text as learned from the corpus, or by the rules (default: auto, whichever is better)',
      ).choices(['auto', 'learned', 'rules']),
    )
    .option('--base <name|path>', 'a model to train onward from')
    .option(
      '--encoder <none|name|dir>',
      'whose vectors a crf reads: en-minilm-1, a folder, or owner/model on Hugging Face (default: en-minilm-1, where it helps)',
    )
    .option('--dev <file>', 'score and calibrate on this, not on a held-out share', repeated)
    .option('--dictionary <file>', 'the tags that words may take, to learn without tags', repeated)
    .option('--untagged <file>', 'more text to learn from without tags', repeated)
    .option('--set <name=value>', 'any option of a training file, such as l2=0.1', addSetting)
    .option('--learning-curve', 'also measure how the score grows with the data');
  addInputOptions(command).action(train);
}

async function train(paths: string[], flags: Flags): Promise<void> {
  const plan = await planOf(paths, flags);
  await checkDestination(plan.out, flags);
  if (isHmmPath(plan.out) && !['hmm', 'em', 'bayesian'].includes(plan.options.algorithm ?? ''))
    throw new UsageError('Only an HMM can be saved as .hmm.json: add --algorithm hmm.');
  const base = await loadBase(plan);
  if (base && plan.files?.[0]) plan.layer ??= await layerOfModel(base.info, plan.files[0], flags);
  const cutters = startCutterThread(plan, { ...readingOf(flags).reading, marks: true });
  const loaded = await loadReported(plan, flags, { marks: true });
  const { corpus, dev, options, context } = loaded;
  if (needsTags(options.algorithm ?? 'crf')) requireTags(corpus.sentences, plan.files ?? []);
  if (dev) requireTags(dev.sentences, plan.dev ?? []);

  await withProgress(flags, (onProgress) => addVectors(plan, loaded, onProgress));

  if (!flags.quiet) context.onPass = printPass;
  const start = performance.now();
  let model = await withProgress(flags, (onProgress) =>
    trainLoaded({ ...loaded, context: { ...context, cutters } }, onProgress),
  );
  const seconds = (performance.now() - start) / 1000;
  if (dev && !model.info.induced) warnOfOtherTags(dev.sentences, model.info.tags, 'the model');
  if (flags.learningCurve) {
    const curve = await withProgress(flags, (onProgress) =>
      learningCurve(corpus.sentences, options, { ...contextLike(model, context), onProgress }),
    );
    model = withReport(model, { learningCurve: curve });
  }
  model = withEstimateIfSmall(model, corpus.sentences, options, context);
  await saveModelFile(plan.out, model);
  if (base && needsTags(model.info.algorithm)) warnOfUnlearned(model, corpus.sentences);
  if (flags.quiet) return;
  printError(resultOf(model));
  if (model.info.cuts) printError(`It cuts raw text ${cuttingOf(model.info)}.`);
  if (isHmmPath(plan.out) && options.smoothing !== 'none')
    printError(
      'Its tables have one <unknown> in place of the guesses from a word’s ending, and no calibration.',
    );
  const note = noteOnEncoder(model, loaded, plan.encoder === undefined);
  if (note) printError(note);
  const { algorithm, tags } = model.info;
  const size = fileSize((await stat(plan.out)).size);
  printError(
    `Saved ${plan.out}: ${algorithm}, ${tags.length} tags, ${size}, trained in ${seconds.toFixed(1)} s`,
  );
}

/** The training file if there is one, with the flags and any corpus files in place of its own. */
async function planOf(paths: string[], flags: Flags): Promise<TrainingPlan & { out: string }> {
  const isPlan = (path: string) => !flags.from && isTrainingFile(path);
  const [planFile, another] = paths.filter(isPlan);
  if (another !== undefined) throw new UsageError('Name one training file at a time.');
  const written = planFile === undefined ? undefined : await readTrainingFile(planFile);
  const { out = written?.out, algorithm, order, seed, epochs, columns, cutting } = flags;
  const { base, encoder, dev, dictionary, untagged } = flags;
  if (!out) throw new UsageError('Say where to save the model: --out NAME.marginalia');
  if (out === '-') throw new UsageError('A model cannot go to standard output: name a file.');

  const corpora = paths.filter((path) => !isPlan(path));
  const files =
    (written ?? untagged) && corpora.length === 0 ? written?.files : orStandardInput(corpora);
  const plan = {
    ...written,
    ...withoutUndefined({ base, encoder, dev, dictionary, untagged }),
    files,
    out,
  };
  const options = {
    ...written?.options,
    ...Object.fromEntries(flags.set ?? []),
    ...withoutUndefined({ algorithm, order, seed, epochs, columns, cutting }),
  };
  return { ...plan, options: checkOptions(options, resourcesOf(plan)) };
}

function addSetting(text: string, earlier: Setting[] = []): Setting[] {
  const [, spelled, value] = /^([\w-]+)=(.+)$/s.exec(text) ?? [];
  if (!spelled || !value) throw new InvalidArgumentError('Expected name=value, such as l2=0.1.');
  const name = spelled.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  const isList = LIST_OPTIONS.includes(name) && !value.startsWith('[');
  return [...earlier, [name, isList ? value.split(',').map(valueOf) : valueOf(value)]];
}

function valueOf(text: string): unknown {
  if (/^-?\.\d+$/.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text.trim();
  }
}

/** Fails before the training, not after it. Naming a model is asking to replace it. */
async function checkDestination(path: string, flags: Flags): Promise<void> {
  if (!(await isModelFile(path))) checkOverwrite(path, flags);
  (await AtomicFile.open(path)).discard();
}

async function isModelFile(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  const handle = found?.isFile() ? await open(path).catch(() => undefined) : undefined;
  try {
    const start = await handle?.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0);
    return start?.buffer.toString('latin1') === MAGIC;
  } finally {
    await handle?.close();
  }
}
