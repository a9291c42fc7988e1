// Which files the project has, and their texts.
import * as vscode from 'vscode';
import {
  choiceIn,
  isCorpus,
  type ProjectText,
  projectTextOf,
  TEXT_EXTENSIONS,
} from '../../annotation/anchoring/project-text';
import { STORE_FOLDER } from '../../annotation/store/names';
import type { SurveyedDocument } from '../../suggest/document-cache';
import { spreadOver } from '../../base/numbers';
import { Slices } from '../../base/slices';
import { type TextLayouts } from '../documents/text-layouts';
import { changeSetting, onSettingChange, setting } from '../settings';
import { DisposableStore } from '../../base/disposable-store';
import { withoutIcons } from '../ui/plain-text';
import type { AnnotatedDocuments, OpenFile } from './annotated-documents';
import { isNotebookPath, notebookTextOf } from './notebooks';
import type { Workspace } from '../project/workspace';

const PROSE_FILES = `**/*.{${TEXT_EXTENSIONS.join()}}`;
const MOST_FILES = 10_000;
/** The most text that is read from files without annotations: a few seconds of work for the worker. */
const MOST_CHARACTERS = 2_000_000;
/** The size limit of one annotated file, and of all files together in a search. */
const LARGEST_FILE = 50_000_000;
const READ_AT_ONCE = 32;

async function findProse(workspace: Workspace, folder?: string): Promise<string[]> {
  const pattern = folder
    ? new vscode.RelativePattern(workspace.uriOf(folder), PROSE_FILES)
    : PROSE_FILES;
  const uris = await vscode.workspace.findFiles(pattern, '**/{node_modules,.*}/**', MOST_FILES);
  const paths = uris.flatMap((uri) => workspace.pathOf(uri) ?? []);
  return paths.filter((path) => !path.startsWith(`${STORE_FOLDER}/`)).sort();
}

async function chosenPaths(workspace: Workspace): Promise<string[]> {
  const chosen = setting('reviewFiles').map((path) =>
    path.replaceAll('\\', '/').replace(/^\.\/|\/+$/g, ''),
  );
  if (chosen.length === 0) return findProse(workspace);
  const lists = chosen.map(async (path) => {
    const stat = await vscode.workspace.fs
      .stat(workspace.uriOf(path))
      .then(undefined, () => undefined);
    if (!stat) return [];
    return stat.type & vscode.FileType.Directory ? findProse(workspace, path) : [path];
  });
  return (await Promise.all(lists)).flat();
}

export async function chooseReviewFiles(workspace: Workspace): Promise<void> {
  await workspace.load();
  const chosen = setting('reviewFiles');
  const files = await findProse(workspace);
  const folders = new Set(
    files.flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
  );
  const items = [...new Set([...folders, ...files, ...chosen])].sort().map((path) => ({
    label: withoutIcons(path),
    iconPath: new vscode.ThemeIcon(folders.has(path) ? 'folder' : 'file'),
    picked: chosen.includes(path),
    path,
  }));
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Choose Files to Review',
    placeHolder: 'Tick files and folders, or none to review all',
    canPickMany: true,
  });
  const paths = picked?.map(({ path }) => path);
  if (paths) await changeSetting('reviewFiles', paths, 'workspace');
}

/** A table of numbers, and an export with labels of its own, are not there to be annotated. */
const waitsForTags = (file: ProjectText) =>
  (typeof file.syntax === 'object' || !/\.(?:jsonl|ndjson|[ct]sv)$/i.test(file.path)) &&
  !isCorpus(file);

/** Reads the files to review and those with annotations. Open files count as they are on screen. */
export class ReviewTexts extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** Files have come, gone or changed on disk. */
  readonly onDidChange = this.changed.event;
  /** What the disk said since then. Asking about thousands of files after each correction would be felt. */
  private listing: Promise<string[]> | undefined;
  private readonly stats = new Map<string, Thenable<vscode.FileStat | undefined>>();
  private texts = new Map<string, { stamp: string; file: ProjectText; waitsForTags?: boolean }>();

  constructor(
    private readonly workspace: Workspace,
    private readonly annotated: AnnotatedDocuments,
    private readonly layouts: TextLayouts,
  ) {
    super();
    const watcher = this.own(vscode.workspace.createFileSystemWatcher(PROSE_FILES));
    const outdate = () => {
      this.forget();
      this.changed.fire();
    };
    this.own(
      watcher.onDidChange(outdate),
      watcher.onDidCreate(outdate),
      watcher.onDidDelete(outdate),
      vscode.workspace.onDidDeleteFiles(outdate),
      vscode.workspace.onDidRenameFiles(outdate),
      vscode.workspace.onDidChangeWorkspaceFolders(outdate),
      // File events can be missed, and a folder that comes or goes has none for its files.
      vscode.window.onDidChangeWindowState(({ focused }) => focused && outdate()),
      onSettingChange(['reviewFiles', 'textLayouts'], outdate),
    );
  }

  /** The next reading asks the disk again. */
  forget(): void {
    this.listing = undefined;
    this.stats.clear();
  }

  openFileOf(path: string): OpenFile | undefined {
    const all: readonly OpenFile[] = isNotebookPath(path)
      ? vscode.workspace.notebookDocuments
      : vscode.workspace.textDocuments;
    const name = path.slice(path.lastIndexOf('/') + 1);
    return all.find(
      ({ uri }) => uri.path.normalize().endsWith(name) && this.workspace.pathOf(uri) === path,
    );
  }

  async isCurrent({ path, text }: ProjectText): Promise<boolean> {
    this.stats.delete(path);
    const stat = await this.statOf(path);
    return !!stat && (await this.readOne(path, stat))?.text === text;
  }

  /** `leftOut` counts the chosen files that were too much. `isWhole` allows far more, and trusts nothing
   * that is remembered. `most` reads a sample of the files.
   */
  async read({
    also,
    isWhole,
    most = Infinity,
  }: { also?: string; isWhole?: boolean; most?: number } = {}) {
    const { workspace } = this;
    if (isWhole) this.forget();
    const annotated = workspace.project.paths;
    if (also) annotated.add(also);
    const isNarrowed = setting('reviewFiles').length > 0;
    const chosen = new Set([
      ...(isNarrowed ? [] : annotated),
      ...(await (this.listing ??= chosenPaths(workspace))),
    ]);
    const listed = new Set([...chosen, ...annotated]);
    const paths = spreadOver([...listed].sort(), most);
    const [documents, slices] = [[] as SurveyedDocument[], new Slices()];
    let [room, leftOut] = [isWhole ? LARGEST_FILE : MOST_CHARACTERS, 0];
    for (let at = 0; at < paths.length; at += READ_AT_ONCE) {
      await slices.breathe();
      const batch = paths.slice(at, at + READ_AT_ONCE);
      const stats = await Promise.all(batch.map((path) => this.statOf(path)));
      const reading = batch.map(async (path, index): Promise<SurveyedDocument[]> => {
        const [stat, isAnnotated] = [stats[index], annotated.has(path)];
        // A project may be one large file.
        const limit = isAnnotated || chosen.size === 1 ? LARGEST_FILE : room;
        if (stat && stat.size > limit) return (leftOut++, []);
        if (!isAnnotated) room -= stat?.size ?? 0;
        const file = stat && (await this.readOne(path, stat));
        if (isAnnotated || (file && this.isWaiting(file)))
          return [
            {
              path,
              file,
              isChosen: chosen.has(path) && !!file,
              anchors: this.unsavedAnchorsOf(path),
            },
          ];
        room += stat?.size ?? 0;
        return [];
      });
      documents.push(...(await Promise.all(reading)).flat());
    }
    this.texts = new Map([...this.texts].filter(([path]) => listed.has(path)));
    return { documents, leftOut, isSample: paths.length < listed.size };
  }

  private isWaiting(file: ProjectText): boolean {
    const known = this.texts.get(file.path);
    return known?.file === file ? (known.waitsForTags ??= waitsForTags(file)) : waitsForTags(file);
  }

  private statOf(path: string) {
    let stat = this.stats.get(path);
    if (!stat) {
      const uri = this.openFileOf(path)?.uri ?? this.workspace.uriOf(path);
      this.stats.set(path, (stat = vscode.workspace.fs.stat(uri).then(undefined, () => undefined)));
    }
    return stat;
  }

  /** The store describes the saved text, so only the open file knows where they are now. */
  private unsavedAnchorsOf(path: string) {
    const open = this.openFileOf(path);
    return open?.isDirty
      ? this.annotated.peek(open)?.anchors.all.map((anchor) => ({ ...anchor }))
      : undefined;
  }

  /**
   * A file's text; undefined if it is unreadable or not text, and then its annotations are listed
   * as lost.
   */
  private async readOne(
    path: string,
    { size, mtime }: vscode.FileStat,
  ): Promise<ProjectText | undefined> {
    const open = this.openFileOf(path);
    if (open && 'getCells' in open) return { path, text: notebookTextOf(open), syntax: 'markdown' };
    if (open) return { path, text: open.getText(), syntax: this.layouts.syntaxOf(open) ?? 'text' };
    const choice = choiceIn(this.layouts.choicesIn(this.workspace.uriOf(path)), path);
    const [stamp, known] = [`${size} ${mtime} ${choice}`, this.texts.get(path)];
    if (known?.stamp === stamp) return known.file;
    try {
      const uri = this.workspace.uriOf(path);
      const file = projectTextOf(
        path,
        await decoded(await vscode.workspace.fs.readFile(uri), uri),
        choice,
      );
      this.texts.set(path, { stamp, file });
      return file;
    } catch {
      return undefined;
    }
  }
}

/** Asking the editor takes a round trip to its window, which plain UTF-8 can do without. */
function decoded(bytes: Uint8Array, uri: vscode.Uri): string | Thenable<string> {
  const text = new TextDecoder().decode(bytes);
  return /[\0\ufffd]/.test(text) ? vscode.workspace.decode(bytes, { uri }) : text;
}
