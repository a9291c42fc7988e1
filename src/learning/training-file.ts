import * as v from 'valibot';
import { JsonDocument } from '../base/json-document';
import { UsageError } from '../base/problem';
import { CORPUS_FORMATS } from '../corpus/formats';
import { expandTemplates } from '../features/presets';
import { parseTemplates } from '../features/templates';
import { buildWordList } from '../features/word-list';
import { NO_ENCODER } from '../models/bundled';
import {
  checkOptions,
  OPTION_SCHEMAS,
  OptionError,
  type Resource,
  type TrainingOptions,
} from '../models/options';

const path = v.pipe(v.string(), v.minLength(1));
const described = <Schema extends v.GenericSchema>(schema: Schema, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));

const INPUT_SCHEMAS = {
  files: described(
    v.array(path),
    'Corpus files or folders to learn from. Paths are relative to this file.',
  ),
  untagged: described(
    v.array(path),
    'More files for em, bayesian or contrastive, whose tags are ignored except to score the model.',
  ),
  dictionary: described(
    v.array(path),
    'The tags that words may take, for em, bayesian or contrastive: lists with a word and its tags on each line, or tagged corpora.',
  ),
  dev: described(
    v.array(path),
    'Files to score and calibrate on, in place of a held-out share. They are never learned from.',
  ),
  out: described(path, 'Where to save the model. Default: beside this file, under its name.'),
  description: described(v.string(), 'Shown when you select the model.'),
  format: described(
    v.picklist([...CORPUS_FORMATS, 'text', 'markdown']),
    'The format of the files, where detection is not enough.',
  ),
  encoding: described(v.string(), 'The encoding of the files, where detection is not enough.'),
  layer: described(
    v.union([v.string(), v.pipe(v.number(), v.integer(), v.minValue(1))]),
    "Which tags to learn: upos, xpos, feats, or a column number from 1. With all, a CoNLL-U treebank's trees, lemmas and features too.",
  ),
  base: described(path, 'A model to train onward from: a bundled name such as en-upos, or a path.'),
  encoder: described(
    path,
    'The encoder whose vectors a crf reads: none, en-minilm-1, a folder, or a model on Hugging Face. Default: en-minilm-1, where it helps.',
  ),
  wordLists: described(
    v.record(v.string(), path),
    'Word lists by name. Each line of a list is a word or phrase, and may have a tab and a value after it.',
  ),
};

export const TrainingFileSchema = v.strictObject({
  $schema: v.optional(v.string()),
  ...INPUT_SCHEMAS,
  ...OPTION_SCHEMAS,
});

/** All that a training run needs, so that it can be repeated. */
export type TrainingPlan = v.InferOutput<v.ObjectSchema<typeof INPUT_SCHEMAS, undefined>> & {
  options: TrainingOptions;
};

export const TRAINING_FILE_EXTENSION = '.train.json';
export const isTrainingFile = (path: string): boolean =>
  path.toLowerCase().endsWith(TRAINING_FILE_EXTENSION);

export function resourcesOf(plan: Omit<TrainingPlan, 'options'>): Resource[] {
  const all: Resource[] = ['base', 'wordLists', 'dictionary', 'untagged', 'encoder'];
  // Beside a base model, `encoder` only says where that model's encoder is.
  const isAdded = plan.base === undefined && plan.encoder !== NO_ENCODER;
  return all.filter((name) => plan[name] !== undefined && (name !== 'encoder' || isAdded));
}

/** Parses a training file. Paths stay as they are written. */
export function parseTrainingFile(text: string, file: string): TrainingPlan {
  const json = new JsonDocument(text, file);
  const entries = Object.entries(json.parse(TrainingFileSchema));
  const pick = (schemas: object) =>
    Object.fromEntries(entries.filter(([name]) => Object.hasOwn(schemas, name)));
  const inputs = v.parse(v.object(INPUT_SCHEMAS), pick(INPUT_SCHEMAS));
  try {
    const options = checkOptions(pick(OPTION_SCHEMAS), resourcesOf(inputs));
    checkTemplates(json, options, Object.keys(inputs.wordLists ?? {}));
    return { ...inputs, options };
  } catch (error) {
    if (error instanceof OptionError) json.fail([error.option], error.message);
    throw error;
  }
}

/** Finds a faulty template while its line is still known. */
function checkTemplates(
  json: JsonDocument,
  { features = [], columns = [] }: TrainingOptions,
  listNames: readonly string[],
): void {
  const unfit = listNames.find((name) => !/^[^\s+[\]]+$/.test(name));
  if (unfit !== undefined)
    json.fail(
      ['wordLists', unfit],
      `a word list's name cannot have spaces, + or brackets: "${unfit}"`,
    );
  const wordLists = new Map(listNames.map((name) => [name, buildWordList([])]));
  features.forEach((feature, index) => {
    try {
      parseTemplates({ templates: expandTemplates([feature], [], []), wordLists, columns });
    } catch (error) {
      if (error instanceof UsageError) json.fail(['features', index], error.message);
      throw error;
    }
  });
}
