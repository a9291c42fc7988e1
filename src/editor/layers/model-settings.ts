import * as vscode from 'vscode';
import { renamedPath } from '../../base/path-pattern';
import { changeSetting, onSettingChange, setting } from '../settings';
import { DisposableStore } from '../../base/disposable-store';
import { isBundled } from './model-files';
import { type PathRule, type Scope, scopeOf } from './path-rules';
import { modelsToShow } from '../../models/fast-models';

const STORAGE_KEY = 'models.v1';

type Rules = Record<string, unknown>;

/** What only this window remembers, since the user's settings would carry it into every project. */
interface Remembered {
  /** Stands in for the `models` setting where no folder is open. */
  models?: string[];
  /** The rules for files outside the workspace. */
  rules?: Rules;
}

const hasFolder = () => !!vscode.workspace.workspaceFolders?.length;
const idsIn = (listed: unknown) => [listed].flat().filter((id) => typeof id === 'string');

/**
 * The rules in the workspace's own settings. The setting's value is merged from all levels, and the
 * user's own must not be copied into the workspace.
 */
const workspaceRules = (): Rules =>
  vscode.workspace.getConfiguration('marginalia').inspect<Rules>('modelsByPath')?.workspaceValue ??
  {};

/** Which models are chosen for which files. The choices follow files that are renamed. */
export class ModelSettings extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(private readonly storage: vscode.Memento) {
    super();
    this.own(
      onSettingChange(['models'], () => void this.remember({ models: undefined })),
      onSettingChange(['modelsByPath', 'fastModels'], () => this.changed.fire()),
      vscode.workspace.onDidRenameFiles(({ files }) => this.follow(files)),
    );
  }

  /** The models of files that have no rule, before fast models stand in. */
  get listed(): string[] {
    return this.remembered.models ?? setting('models');
  }

  get rules(): PathRule[] {
    const rulesOf = (rules: Rules, isOutside: boolean) =>
      Object.entries(rules).map(([pattern, value]) => {
        const listed = idsIn(value);
        const modelIds = modelsToShow(listed, setting('fastModels'));
        return { pattern, isOutside, listed, modelIds };
      });
    return [
      ...rulesOf(setting('modelsByPath'), false),
      ...rulesOf(this.remembered.rules ?? {}, true),
    ];
  }

  /** A path means something in this workspace only; a choice among bundled models is a habit. */
  async storeModels(ids: string[]): Promise<void> {
    const isHabit = ids.every(isBundled);
    if (!isHabit && !hasFolder()) return this.remember({ models: ids });
    await changeSetting('models', ids, isHabit ? 'user' : 'workspace');
    if (this.remembered.models) await this.remember({ models: undefined });
  }

  /** Stores a rule's models, or without `ids` removes the rule. */
  storeRule({ pattern, isOutside }: Scope, ids: readonly string[] | undefined): Promise<void> {
    const isRemembered = isOutside || !hasFolder();
    const old = isRemembered ? (this.remembered.rules ?? {}) : workspaceRules();
    const rules = Object.fromEntries(
      Object.entries({ ...old, [pattern]: ids }).filter(([, listed]) => listed),
    );
    return isRemembered
      ? this.remember({ rules })
      : changeSetting('modelsByPath', rules, 'workspace');
  }

  /** Keeps renamed models in use, and renamed files and folders under their rules. */
  async follow(renames: vscode.FileRenameEvent['files']): Promise<void> {
    const moves = renames.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [scopeOf(oldUri).pattern, scopeOf(newUri).pattern];
      return [[from, to] as const, [oldUri.fsPath, newUri.fsPath] as const];
    });
    const moved = (path: string) => renamedPath(path, moves);
    const movedId = (id: string) => (isBundled(id) ? id : moved(id));
    /** The rules after a rename; undefined if no path has changed. */
    const movedRules = (rules: Rules): Rules | undefined => {
      const before = Object.entries(rules).map(([pattern, ids]) => [pattern, idsIn(ids)] as const);
      const after = before.map(([pattern, ids]) => [moved(pattern), ids.map(movedId)] as const);
      return JSON.stringify(after) === JSON.stringify(before)
        ? undefined
        : Object.fromEntries(after);
    };
    const { listed } = this;
    const [inside, outside] = [workspaceRules(), this.remembered.rules ?? {}].map(movedRules);
    await Promise.all([
      listed.some((id) => movedId(id) !== id) && this.storeModels(listed.map(movedId)),
      inside && changeSetting('modelsByPath', inside, 'workspace'),
      outside && this.remember({ rules: outside }),
    ]);
  }

  private get remembered(): Remembered {
    return this.storage.get<Remembered>(STORAGE_KEY, {});
  }

  private async remember(change: Remembered): Promise<void> {
    const stored = this.storage.update(STORAGE_KEY, { ...this.remembered, ...change });
    this.changed.fire();
    await stored;
  }
}
