import * as vscode from 'vscode';
import { TRAINING_FILE_EXTENSION } from '../../learning/training-file';
import type { Evaluation } from '../../models/report';
import type {
  Example,
  ModelSubject,
  ReportRequest,
  ReportView,
  Subject,
} from '../../views/report/messages';
import { runWithProgress } from '../ui/run-with-progress';
import { modelNameOf } from '../layers/model-files';
import { offerModel } from '../layers/use-where';
import type { Services } from '../services';
import { runQuietly } from '../training/corpus-jobs';
import { trainAs } from '../training/train-model';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { loadPage } from '../ui/webview-page';
import { findFiles, folderOf } from '../ui/workspace-files';
import { evaluate } from './commands';
import { readFacts } from './model-facts';

/** Long enough for a program that is writing a model file to finish. */
const SETTLE_MS = 300;

type Shown = Omit<ReportView, 'isInUse'>;

/** One report: a panel of its own, or the editor of a model file. It ends with its panel. */
export class ReportPanel extends DisposableStore {
  /** What the panel shows; undefined after a reload, until the page has said so. */
  private shown: Shown | undefined;
  private watcher: vscode.Disposable | undefined;
  private isOpen = true;
  private readonly reread = this.own(
    new Throttle(SETTLE_MS, () => void (this.shown && this.show(this.shown.subject))),
  );

  constructor(
    readonly panel: vscode.WebviewPanel,
    private readonly services: Services,
    /** The model file that this is the editor of. */
    private readonly file?: ModelSubject,
  ) {
    super();
    loadPage(panel.webview, services.context.extensionUri, 'report');
    this.own(
      panel.webview.onDidReceiveMessage((request: ReportRequest) => {
        this.answer(request).catch((error: unknown) => services.messages.fail(error));
      }),
      services.models.onDidChange(() => this.post()),
      vscode.workspace.onDidGrantWorkspaceTrust(this.reread.request),
      panel.onDidDispose(() => {
        this.isOpen = false;
        this.watcher?.dispose();
        this.dispose();
      }),
    );
  }

  async show(subject: Subject): Promise<void> {
    if (!this.isOpen) return;
    const shown: Shown = (this.shown = { subject, isMeasuring: false });
    this.watcher?.dispose();
    if (!this.file) {
      this.panel.title =
        subject.kind === 'model' ? `Report: ${modelNameOf(subject.id)}` : 'Model Comparison';
    }
    if (subject.kind === 'model') {
      this.watch(vscode.Uri.parse(subject.uri));
      try {
        const { facts, stamp } = await readFacts(subject, this.services.engine);
        const { kind, id, uri, stamp: measured = stamp } = subject;
        // What was measured of an earlier model says nothing of this one.
        shown.subject = measured === stamp ? { ...subject, stamp } : { kind, id, uri, stamp };
        shown.model = facts;
      } catch (error) {
        shown.failure = error instanceof Error ? error.message : String(error);
      }
    }
    this.post();
  }

  private watch(file: vscode.Uri): void {
    // The whole folder, since a file's name may not be a valid glob.
    const pattern = new vscode.RelativePattern(folderOf(file), '*');
    const watcher = (this.watcher = vscode.workspace.createFileSystemWatcher(pattern));
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
      event(({ path }) => path === file.path && this.reread.request());
  }

  private post(): void {
    const { shown } = this;
    if (!this.isOpen || !shown) return;
    const { subject, model, failure } = shown;
    if (subject.kind === 'model' && !model && !failure) return;
    const isInUse = subject.kind === 'model' && this.services.models.modelIds.includes(subject.id);
    void this.panel.webview.postMessage({ ...shown, isInUse } satisfies ReportView);
  }

  private async answer(request: ReportRequest): Promise<void> {
    const { shown, services } = this;
    if (request.type === 'ready') return this.start(request.saved);
    if (!shown) return;
    const { subject } = shown;
    if (request.type === 'quote') return this.quote(shown);
    if (request.type === 'open') return openExample(subject, request.example);
    if (subject.kind === 'comparison') {
      const candidate = request.type === 'train' && subject.comparison.models[request.candidate];
      const { files, layer } = subject.corpus;
      if (candidate) await trainAs(services, { files, layer, options: candidate.options });
    } else if (request.type === 'use') {
      await offerModel(services, subject.id);
    } else if (request.type === 'measureCurve') {
      await this.measureCurve(shown, subject);
    } else {
      const evaluated = await evaluate(services, [], subject);
      if (evaluated) await this.show(evaluated);
    }
  }

  /** Sends the page its report. The page starts anew whenever it comes back into view. */
  private async start(saved: Subject | undefined): Promise<void> {
    if (this.shown) return this.post();
    const { file } = this;
    const isOfFile = saved?.kind === 'model' && saved.uri === file?.uri;
    const subject = !file || isOfFile ? saved : file;
    if (subject) await this.show(subject);
    else this.panel.dispose();
  }

  private async measureCurve(shown: Shown, subject: ModelSubject): Promise<void> {
    if (shown.isMeasuring) return;
    shown.isMeasuring = true;
    this.post();
    try {
      const plans = await findFiles(`**/*${TRAINING_FILE_EXTENSION}`);
      const input = {
        model: vscode.Uri.parse(subject.uri).fsPath,
        trainingFiles: plans.map(({ fsPath }) => fsPath),
      };
      const title = `Measuring ${modelNameOf(subject.id)}`;
      const learningCurve = await runWithProgress(this.services.jobs, title, 'measureCurve', input);
      const now = this.shown?.subject;
      if (now?.kind === 'model' && now.uri === subject.uri && now.stamp === subject.stamp)
        now.learningCurve = learningCurve;
    } finally {
      shown.isMeasuring = false;
      this.post();
    }
  }

  private async quote(shown: Shown): Promise<void> {
    const { subject, model } = shown;
    const evaluations: (Evaluation | undefined)[] =
      subject.kind === 'comparison'
        ? subject.comparison.models.map(({ evaluation }) => evaluation)
        : [subject.test?.evaluation ?? model?.info.report.heldOut];
    const examples = evaluations
      .flatMap((each) => each?.confusions ?? [])
      .flatMap((each) => each.examples);
    const isAway = subject.kind === 'model' && !subject.test && model?.isBundled;
    try {
      const input = { folder: corpusFolderOf(subject).fsPath, examples };
      if (!isAway) shown.quotes ??= await runQuietly(this.services.jobs, 'quoteExamples', input);
    } finally {
      shown.quotes ??= {};
      this.post();
    }
  }
}

/** A model names its corpus from its own folder. Every other path is absolute. */
function corpusFolderOf(subject: Subject): vscode.Uri {
  return subject.kind === 'model' ? folderOf(vscode.Uri.parse(subject.uri)) : vscode.Uri.file('/');
}

async function openExample(subject: Subject, { file = '', line = 1, column = 1 }: Example) {
  const isAbsolute = /^([\\/]|[a-z]:)/i.test(file);
  const uri = isAbsolute
    ? vscode.Uri.file(file)
    : vscode.Uri.joinPath(corpusFolderOf(subject), file);
  const at = new vscode.Position(line - 1, column - 1);
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const viewColumn = all.find((group) => group !== activeTabGroup)?.viewColumn;
  await vscode.window.showTextDocument(uri, {
    selection: new vscode.Range(at, at),
    viewColumn: viewColumn ?? vscode.ViewColumn.Beside,
  });
}
