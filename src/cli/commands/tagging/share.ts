// One thread's share of a `tag` run. Every thread goes through the input in the same steps, and
// tags those that it is the first to reach, so the output is the same however many there are.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { basename } from 'node:path';
import { InputError, UsageError } from '../../../base/problem';
import { aboutFormat, isWritten, type OutputFormat } from '../../../corpus/formats';
import { type Detected, isProse } from '../../../corpus/options';
import { csvRow } from '../../../corpus/tables/csv-cells';
import { openWriter } from '../../../corpus/write';
import { type FileBatch, streamCorpusFiles } from '../../../files/corpus-files';
import type { OutputPart } from '../../../files/output';
import {
  hmmProblemsIn,
  readingFor,
  taggedPart,
  type Tagger,
  type TaggingExtras,
} from '../../../files/tagging';
import { inputOf } from '../../../models/decode';
import { trellisTables } from '../../../views/inspector/trellis-tables';
import { type InputFlags, readingOf } from '../../input';
import type { OutputFlags } from '../../output';
import type { TaggerFlags } from './taggers';

export interface Flags extends InputFlags, OutputFlags, TaggingExtras, Omit<TaggerFlags, 'to'> {
  threads?: number;
  split?: 'sentences';
  tables?: boolean;
  /** Several files go to one output. */
  namesFiles?: boolean;
}

/** Places in `Plan.counters`: how many steps have been taken up, and how many written. */
const CLAIMED = 0;
export const WRITTEN = 1;
const POLL_MS = 2;

/** Plain data, which a worker is started with. */
export interface Plan {
  paths: string[];
  flags: Flags;
  /** The output format: the one that the flags name, or else that of the first sentences. */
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

function formatFor({ format }: Detected, taggers: readonly Tagger[]): OutputFormat {
  const { info, parser, roleLabeller } = taggers[0]!.model;
  if (taggers.length > 1)
    return isWritten(format) && aboutFormat(format).holdsLayers ? format : 'conll';
  if (parser && format !== 'json') return roleLabeller ? 'props' : 'conllu';
  if (isProse(format)) return info.unit === 'line' ? 'lines' : 'slash';
  const about = aboutFormat(format);
  // Standard output cannot hold a pair of files.
  if (isWritten(format) && !about.standoff) return format;
  return about.ofWholeTexts ? 'spans' : 'conll';
}

function partOf(
  taggers: readonly Tagger[],
  batch: FileBatch,
  { paths, flags, format = 'slash' }: Plan,
): OutputPart {
  const source = { file: batch.file, name: batch.name, isProse: isProse(batch.detected.format) };
  const own = taggedPart(taggers, batch.sentences, {
    ...flags,
    format,
    title:
      flags.namesFiles && paths.length > 1
        ? undefined
        : basename(flags.namesFiles ? paths[0]! : batch.file),
    layer: batch.detected.format === 'conllu' ? flags.layer : undefined,
  });
  const part = { ...own, source };
  if (flags.tables) {
    const { model } = taggers[0]!;
    const tables = batch.sentences.map((each) => {
      const pins = flags.keep && each.tokens.map(({ tag }) => tag);
      const heading = flags.namesFiles ? [['file', batch.file]] : [];
      return [...heading, ...trellisTables(model, inputOf(model, each), pins), []]
        .map((row) => csvRow(row))
        .join('');
    });
    return { ...part, sentences: [], text: tables.join('') };
  }
  if (!aboutFormat(format).writesApart) return { ...part, sentences: [...part.sentences] };
  const writer = openWriter(format, part.options, part.sample, part.losses);
  let text = '';
  for (const sentence of part.sentences) text += writer.sentence(sentence);
  return { ...part, sentences: [], text };
}

/** Returns the number of steps, and a fault that was met in another thread's step. */
export async function tagShare(
  taggers: readonly Tagger[],
  plan: Plan,
  host: { finish(step: Step): void; beforeTagging?(batch: FileBatch): void; signal?: AbortSignal },
): Promise<{ count: number; error?: Error }> {
  const [{ counters, flags }, { model }] = [plan, taggers[0]!];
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
    ...(flags.split && { wholeProse: false }),
    namesFiles: flags.namesFiles,
    answersEarly: true,
    claims,
    onPassedOver,
  };
  try {
    for await (const batch of streamCorpusFiles(plan.paths, reading)) {
      if (!own) continue;
      const { length } = batch.sentences;
      const problems = [...batch.problems, ...hmmProblemsIn(model, batch.sentences)];
      own.read = {
        ...batch,
        problems,
        detected: structuredClone(batch.detected),
        sentences: { length },
      };
      if (length > 0 && flags.keep === 'predicates' && batch.detected.format !== 'props')
        throw new InputError(`${batch.file}: --keep predicates needs a file in the props format`);
      if (length > 0) plan.format ??= formatFor(batch.detected, taggers);
      host.beforeTagging?.(batch);
      own.part = partOf(taggers, batch, plan);
      // The next step may be long in coming.
      host.finish(own);
      own = undefined;
    }
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    if (!own) return { count, error };
    own.failure = { name: error.name, message: error.message };
  }
  if (own) host.finish(own);
  return { count };
}
