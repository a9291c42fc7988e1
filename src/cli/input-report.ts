import { amount } from '../base/amount';
import { formatProblem, InputError } from '../base/problem';
import type { Batch } from '../corpus/collector';
import { describeDetected } from '../corpus/detect';
import { addLosses, describeBeyondTags, type Losses } from '../corpus/losses';
import type { Detected } from '../corpus/options';
import { nameOf } from '../files/bytes';
import { printError } from './streams';

const MAX_PRINTED_PROBLEMS = 1000;

export const noSentences = (paths: readonly string[]) =>
  `${paths.map(nameOf).join(', ')}: there are no sentences`;

/** A batch whose sentences are only counted. */
type Counted = Omit<Batch, 'sentences'> & { sentences: { length: number } };

/** Tells the user, on standard error, how the input was read and what was left out. */
export class InputReport {
  private readonly described = new Set<string>();
  private sentences = 0;
  private skipped = 0;
  private problems = 0;
  private readonly losses: Losses = {};

  constructor(private readonly quiet: boolean) {}

  /** Says how a file was read, unless an earlier file was read in the same way. */
  detected(file: string, detected: Detected): void {
    const description = describeDetected(detected);
    // A guess is worth a line for each file, even when quiet.
    const key =
      detected.notes.length > 0 && detected.encoding !== 'utf-8' ? file + description : description;
    if (this.described.has(key) || (this.quiet && key === description)) return;
    this.described.add(key);
    printError(`${file}: read as ${description}`);
  }

  passedOver(file: string, reason: string): void {
    if (!this.quiet) printError(`${file}: passed over, since ${reason}`);
  }

  batch({ sentences, problems, skipped, losses }: Counted): void {
    addLosses(this.losses, losses);
    this.sentences += sentences.length;
    this.skipped += skipped;
    for (const problem of problems) {
      if (this.problems++ < MAX_PRINTED_PROBLEMS) printError(formatProblem(problem));
    }
  }

  read(batch: Counted & { file: string; detected: Detected }): void {
    this.detected(batch.file, batch.detected);
    this.batch(batch);
  }

  /** Ends the report as `finish` does, but allows empty input. */
  finishStream(paths: readonly string[]): void {
    this.finish();
    if (this.sentences === 0) printError(noSentences(paths));
  }

  /** Throws if there were problems and nothing else. */
  finish(): void {
    const { sentences, skipped, problems } = this;
    const lost = describeBeyondTags(this.losses);
    if (lost) printError(lost);
    if (problems === 0) return;
    const shown =
      problems > MAX_PRINTED_PROBLEMS ? `, the first ${MAX_PRINTED_PROBLEMS} shown` : '';
    const summary = `${amount(problems, 'problem')}${shown}: ${amount(skipped, 'sentence')} left out, ${sentences} read`;
    if (sentences === 0)
      throw new InputError(`${summary}. If the format is another, name it with --from.`);
    printError(summary);
  }
}
