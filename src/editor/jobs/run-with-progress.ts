import * as vscode from 'vscode';
import { withoutLinks } from '../ui/plain-text';
import type { JobProgress } from './job';
import { errorOf, type JobInput, type JobName, type JobOutput, type JobRunner } from './protocol';

/** Runs a job behind a progress notification with Cancel. Undefined if it was cancelled. */
export async function runWithProgress<Name extends JobName>(
  jobs: JobRunner,
  title: string,
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name> | undefined> {
  const location = vscode.ProgressLocation.Notification;
  const options = { location, title: withoutLinks(title), cancellable: true };
  const outcome = await vscode.window.withProgress(options, (progress, token) => {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    let shown = 0;
    const onProgress = ({ message, fraction = shown }: JobProgress) => {
      const step = Math.max(0, fraction - shown);
      shown += step;
      progress.report({ message: withoutLinks(message), increment: 100 * step || undefined });
    };
    return jobs(name, input, { signal: controller.signal, onProgress });
  });
  if (outcome.type === 'failed') throw errorOf(outcome.failure);
  return outcome.type === 'done' ? outcome.output : undefined;
}
