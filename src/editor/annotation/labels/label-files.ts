import * as vscode from 'vscode';
import {
  type LabelFile,
  LABELS_EXTENSION,
  parseLabelFile,
} from '../../../annotation/editing/label-file';
import { labelsOf } from '../../../annotation/store/summary';
import { STORE_FOLDER } from '../../../annotation/store/names';
import { DisposableStore } from '../../../base/disposable-store';
import { readIfThere, saveEditsUnder, writeSafely } from '../../ui/workspace-files';
import type { TagSet } from '../../../project/tag-set';
import type { Workspace } from '../../project/workspace';

async function readText(uri: vscode.Uri): Promise<string> {
  const bytes = await readIfThere(uri);
  return bytes ? vscode.workspace.decode(bytes, { uri }) : '';
}

/** The descriptions and terms of each tag set, as they are saved beside its store. */
export class LabelFiles extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  private readonly diagnostics = this.own(vscode.languages.createDiagnosticCollection('labels'));
  private readonly known = new Map<TagSet, { text: string; labels?: string; parsed?: LabelFile }>();

  constructor(private readonly workspace: Workspace) {
    super();
    const watcher = this.own(
      vscode.workspace.createFileSystemWatcher(`**/${STORE_FOLDER}/*${LABELS_EXTENSION}`),
    );
    const reload = () => void this.read(workspace.project.tagSets);
    this.own(
      watcher.onDidChange(reload),
      watcher.onDidCreate(reload),
      watcher.onDidDelete(reload),
      vscode.workspace.onDidSaveTextDocument(
        ({ uri }) => uri.path.endsWith(LABELS_EXTENSION) && reload(),
      ),
      workspace.project.onDidChange(({ isOfTagSet }) => isOfTagSet && void this.load()),
    );
  }

  load(): Promise<void> {
    return this.read(this.workspace.project.tagSets.filter((file) => !this.known.has(file)));
  }

  /** A layer's parsed label file. The object stays the same until the file or the labels change. */
  of(layerId: string): LabelFile | undefined {
    const file = this.workspace.project.tagSetOf(layerId);
    const known = file && this.known.get(file);
    if (!known || !file.store) return undefined;
    const labels = labelsOf(file.store);
    if (known.labels === labels.join('\n')) return known.parsed;
    Object.assign(known, { labels: labels.join('\n'), parsed: parseLabelFile(known.text, labels) });
    const problems = known.parsed!.problems.map(({ line, cause }) => {
      const range = new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER);
      const message = cause.charAt(0).toUpperCase() + cause.slice(1);
      return Object.assign(new vscode.Diagnostic(range, message), { source: 'Marginalia' });
    });
    this.diagnostics.set(this.uriOf(file), problems);
    return known.parsed;
  }

  /** Edits the file as it is on screen. Gives its place, and its text before and after. */
  async edit(file: TagSet, change: (text: string) => string) {
    const uri = this.uriOf(file);
    await saveEditsUnder([uri.fsPath]);
    const before = await readText(uri);
    const after = change(before);
    if (after !== before) await writeSafely(uri, await vscode.workspace.encode(after, { uri }));
    await this.read([file]);
    return { uri, before, after };
  }

  private uriOf({ folder, name }: TagSet): vscode.Uri {
    return this.workspace.uriOf(`${folder.prefix}${STORE_FOLDER}/${name}${LABELS_EXTENSION}`);
  }

  private async read(files: readonly TagSet[]): Promise<void> {
    for (const file of files) {
      const text = await readText(this.uriOf(file)).catch(() => '');
      if (text === this.known.get(file)?.text) continue;
      this.known.set(file, { text });
      this.changed.fire();
    }
  }
}
