import * as vscode from 'vscode';
import { withoutLinks } from './plain-text';
import { errorOf } from '../../workers/failure';
import type { JobProgress } from '../../jobs/job';
import type { JobInput, JobName, JobOutput, JobRunner } from '../../jobs/protocol';

/** Shows a progress notification with Cancel for as long as the work goes on. */
export function withCancel<Result>(
  title: string,
  work: (control: Parameters<JobRunner>[2]) => Promise<Result>,
): Thenable<Result> {
  const location = vscode.ProgressLocation.Notification;
  const options = { location, title: withoutLinks(title), cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    let shown = { message: '', fraction: 0 };
    const onProgress = ({ message, fraction = shown.fraction }: JobProgress) => {
      const step = Math.max(0, fraction - shown.fraction);
      if (message === shown.message && step < 0.01) return;
      shown = { message, fraction: shown.fraction + step };
      progress.report({ message: withoutLinks(message), increment: 100 * step || undefined });
    };
    return work({ signal: controller.signal, onProgress });
  });
}

/** Runs a job behind a progress notification with Cancel. Undefined if it was cancelled. */
export async function runWithProgress<Name extends JobName>(
  jobs: JobRunner,
  title: string,
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name> | undefined> {
  const outcome = await withCancel(title, (control) => jobs(name, input, control));
  if (outcome.type === 'failed') throw errorOf(outcome.failure);
  return outcome.type === 'done' ? outcome.output : undefined;
}
