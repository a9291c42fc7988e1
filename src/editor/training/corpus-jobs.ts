import { grouped } from '../../base/amount';
import { formatProblem, type Problem } from '../../base/problem';
import { errorOf } from '../../workers/failure';
import type { JobInput, JobName, JobOutput, JobRunner } from '../../jobs/protocol';
import type { CorpusPreview } from '../../jobs/train';
import type { Services } from '../services';
import { goToProblem, type Messages } from '../ui/messages';
import { saveEditsUnder } from '../ui/workspace-files';

const MOST_LOGGED_PROBLEMS = 100;

/** Runs a short job to its end, with nothing on screen. */
export async function runQuietly<Name extends JobName>(
  jobs: JobRunner,
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name>> {
  const { signal } = new AbortController();
  const outcome = await jobs(name, input, { signal, onProgress: () => undefined });
  if (outcome.type === 'done') return outcome.output;
  throw outcome.type === 'failed' ? errorOf(outcome.failure) : new Error('The job was stopped.');
}

export async function peekAt({ jobs }: Services, files: string[]): Promise<CorpusPreview> {
  await saveEditsUnder(files);
  return runQuietly(jobs, 'peekAtCorpus', files);
}

/** Logs a corpus's problems, and shows the first with what they cost. */
export function reportProblems(
  messages: Messages,
  { problems, skipped }: { problems: Problem[]; skipped: number },
): void {
  const [first] = problems;
  if (!first) return;
  for (const problem of problems.slice(0, MOST_LOGGED_PROBLEMS)) {
    messages.log.warn(formatProblem(problem));
  }
  const cost = skipped === 1 ? 'One sentence was' : `${grouped(skipped)} sentences were`;
  messages.warn(`${skipped > 0 ? `${cost} left out. ` : ''}${formatProblem(first)}`, {
    'Go to Line': () => goToProblem(first),
    ...messages.showLog,
  });
}
