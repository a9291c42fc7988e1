import { Option } from 'commander';
import { UsageError } from '../base/problem';
import { loadModelFile } from '../files/models';
import { NO_ENCODER } from '../models/bundled';
import type { Model } from '../models/model';
import { withProgress } from './commands/learning/progress';

export interface ModelFlags {
  model: string;
  encoder?: string;
  quiet?: boolean;
}

export const encoderOption = () =>
  new Option('--encoder <name|dir>', "where the model's encoder is, if it is not found by itself");

/** The model that the flags name. Only an encoder that they name is ever downloaded. */
export async function openModel(flags: ModelFlags): Promise<Model> {
  const { encoder } = flags;
  if (encoder === undefined) return loadModelFile(flags.model);
  if (encoder === NO_ENCODER)
    throw new UsageError(
      '--encoder none is for train: a model tags with the encoder that it learned with.',
    );
  const model = await withProgress(flags, (onProgress) =>
    loadModelFile(flags.model, { encoder, mayDownload: true, onProgress }),
  );
  if (!model.encoder)
    throw new UsageError(`${flags.model} reads no encoder, so --encoder does not apply.`);
  return model;
}
