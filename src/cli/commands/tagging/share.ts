// One thread's share of a `tag` run. Every thread goes through the input in the same steps, and
// tags those that it is the first to reach, so the output is the same however many there are.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { basename } from 'node:path';
import { InputError, UsageError } from '../../../base/problem';
import { aboutFormat, isWritten, type OutputFormat } from '../../../corpus/formats';
import { type Detected, isProse } from '../../../corpus/options';
import { openWriter } from '../../../corpus/write';
import { type FileBatch, streamCorpusFiles } from '../../../files/corpus-files';
import type { OutputPart } from '../../../files/output';
import { readingFor, taggedPart, type TaggingExtras } from '../../../files/tagging';
import type { Model, ModelInfo } from '../../../models/model';
import { type InputFlags, readingOf } from '../../input';
import type { ModelFlags } from '../../model';
import type { OutputFlags } from '../../output';

export interface Flags extends InputFlags, OutputFlags, TaggingExtras, ModelFlags {
  threads?: number;
}

/** Places in `Plan.counters`: how many steps have been taken up, and how many written. */
const CLAIMED = 0;
export const WRITTEN = 1;
const POLL_MS = 2;

/** Plain data, which a worker is started with. */
export interface Plan {
  paths: string[];
  flags: Flags;
  /** That of the first sentences, unless the flags name one. */
  format?: OutputFormat;
  counters: Int32Array;
  /** How many steps may wait to be written. */
  lead: number;
}

export interface Step {
  index: number;
  passedOver?: [file: string, reason: string];
  read?: Omit<FileBatch, 'sentences'> & { sentences: { length: number } };
  part?: OutputPart;
  failure?: { name: string; message: string };
}

export function errorOf({ name, message }: NonNullable<Step['failure']>): Error {
  if (name === 'InputError') return new InputError(message);
  return name === 'UsageError' ? new UsageError(message) : new Error(message);
}

function formatFor({ format }: Detected, { unit }: ModelInfo): OutputFormat {
  if (isProse(format)) return unit === 'line' ? 'lines' : 'slash';
  const about = aboutFormat(format);
  // Standard output cannot hold a pair of files.
  if (isWritten(format) && !about.standoff) return format;
  return about.ofWholeTexts ? 'spans' : 'conll';
}

function partOf(
  model: Model,
  batch: FileBatch,
  { paths, flags, format = 'slash' }: Plan,
): OutputPart {
  const part = taggedPart(model, batch.sentences, {
    ...flags,
    format,
    title: basename(paths.length === 1 ? paths[0]! : batch.file),
    layer: batch.detected.format === 'conllu' ? flags.layer : undefined,
  });
  if (!aboutFormat(format).writesApart) return { ...part, sentences: [...part.sentences] };
  const writer = openWriter(format, part.options, part.sample, part.losses);
  let text = '';
  for (const sentence of part.sentences) text += writer.sentence(sentence);
  return { ...part, sentences: [], text };
}

/** Returns the number of steps, and a fault that was met in another thread's step. */
export async function tagShare(
  model: Model,
  plan: Plan,
  host: { finish(step: Step): void; beforeTagging?(batch: FileBatch): void; signal?: AbortSignal },
): Promise<{ count: number; error?: Error }> {
  const { counters, flags } = plan;
  let count = 0;
  let own: Step | undefined;
  const claims = async () => {
    if (own) host.finish(own);
    own = undefined;
    await setImmediate();
    const isAhead = () => count >= Atomics.load(counters, WRITTEN) + plan.lead;
    while (isAhead() && !host.signal?.aborted) await setTimeout(POLL_MS);
    host.signal?.throwIfAborted();
    const index = count++;
    if (Atomics.compareExchange(counters, CLAIMED, index, count) === index) own = { index };
    return !!own;
  };
  const onPassedOver = (...passedOver: [string, string]) =>
    own && Object.assign(own, { passedOver });
  const reading = {
    ...readingOf(flags).reading,
    ...readingFor(model, flags.to, flags.keep),
    claims,
    onPassedOver,
  };
  try {
    for await (const batch of streamCorpusFiles(plan.paths, reading)) {
      if (!own) continue;
      const { length } = batch.sentences;
      own.read = { ...batch, detected: structuredClone(batch.detected), sentences: { length } };
      if (length > 0) plan.format ??= formatFor(batch.detected, model.info);
      host.beforeTagging?.(batch);
      own.part = partOf(model, batch, plan);
    }
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    if (!own) return { count, error };
    own.failure = { name: error.name, message: error.message };
  }
  if (own) host.finish(own);
  return { count };
}
