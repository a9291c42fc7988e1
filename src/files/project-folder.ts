// A project in a folder on disk, as the command line and the editor's jobs see it.
import { problemsOf } from '../annotation/store/corpus';
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import nodePath, { basename, join } from 'node:path';
import { parse } from 'jsonc-parser';
import {
  choiceIn,
  LAYOUTS_SETTING,
  type ProjectText,
  projectTextOf,
  TEXT_EXTENSIONS,
} from '../annotation/anchoring/project-text';
import { TEXTS_FOLDER } from '../annotation/exchange/copies';
import { type ExportOptions, exportStore } from '../annotation/exchange/export';
import { type Imported, type ImportPlan, planImport } from '../annotation/exchange/import';
import { STORE_FOLDER } from '../annotation/store/names';
import { pathFrom } from '../annotation/store/paths';
import type { Store } from '../annotation/store/store';
import { InputError, type Problem } from '../base/problem';
import { docsOf } from '../corpus/docs';
import { textBeside } from '../corpus/formats';
import { isObject } from '../corpus/json/records';
import type { FileSystem } from '../project/file-system';
import { Project } from '../project/project';
import { removeLeftovers } from './atomic';
import { readTextFile } from './bytes';
import type { CorpusFiles } from './corpus-files';
import { errorCode, fileError } from './errors';
import { filesInFolder } from './folders';
import { authorIn } from './git';
import { replaceFile } from './replace';

/** A larger file is not searched for a corpus's texts, unless it has annotations. */
const LARGEST_SEARCHED = 20_000_000;

function readIfThere(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((error: unknown) => {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError(error, path, 'read');
  });
}

/** A file's path as a store spells it. `system` is Node's `path`, of Windows or of any other. */
export function storePathOf(root: string, file: string, isCaseBlind: boolean, system = nodePath) {
  const withSlashes = (path: string) => system.resolve(path).replaceAll(system.sep, '/');
  return pathFrom(withSlashes(root), withSlashes(file), isCaseBlind);
}

/** The project's files on disk. With `only`, the other tag sets are not read. */
const fileSystemAt = (root: string, only?: string): FileSystem => ({
  isGuarded: true,
  nameOf: (path) => join(root, path),
  async list() {
    const names = await readdir(join(root, STORE_FOLDER)).catch(() => []);
    return [
      {
        prefix: '',
        names: names.filter((name) => !only || nodePath.parse(name).name.normalize() === only),
      },
    ];
  },
  read: (path) => readIfThere(join(root, path)),
  replace: (path, expected, bytes) => replaceFile(join(root, path), expected, bytes),
  author: () => authorIn(root),
});

/** How messages name what was imported. */
export const originOf = (paths: readonly string[]): string =>
  paths.length === 1 ? basename(nodePath.resolve(paths[0]!)) : `${basename(paths[0]!)} and others`;

export class ProjectFolder {
  private constructor(
    readonly root: string,
    readonly project: Project,
    private readonly layouts: Record<string, unknown>,
  ) {}

  /** Opens the project in a folder. With `name`, only that tag set is read. */
  static async open(root: string, name?: string): Promise<ProjectFolder> {
    const found = await stat(root).catch(() => undefined);
    if (found && !found.isDirectory())
      throw new InputError(`${root}: a workspace is a folder, and this is a file`);
    const settings: unknown = parse(
      String((await readIfThere(join(root, '.vscode/settings.json'))) ?? '').trim(),
    );
    const layouts = isObject(settings) && settings[`marginalia.${LAYOUTS_SETTING}`];
    const [project, whole] = [new Project(fileSystemAt(root, name)), nodePath.resolve(root)];
    project.isCaseBlind = existsSync(whole.toUpperCase()) && existsSync(whole.toLowerCase());
    await Promise.all([
      project.load(),
      ...[STORE_FOLDER, TEXTS_FOLDER].map((each) => removeLeftovers(join(root, each))),
    ]);
    return new ProjectFolder(root, project, isObject(layouts) ? layouts : {});
  }

  /** How a store names a file. Undefined on another drive. */
  pathOf(file: string): string | undefined {
    const path = storePathOf(this.root, file, this.project.isCaseBlind);
    return path && this.project.spellingOf(path);
  }

  /** A tag set's store; undefined if there is none. Throws if it cannot be read. */
  storeNamed(name: string): Store | undefined {
    const { store, fault } = this.project.named(name);
    if (fault) throw fault;
    return store;
  }

  /** Works out an import, and writes nothing. */
  async planImport(
    name: string,
    { sentences, files }: Pick<CorpusFiles, 'sentences' | 'files'>,
    how: Pick<ImportPlan, 'isEmptyOpen' | 'as'>,
  ): Promise<Imported> {
    const store = this.storeNamed(name);
    // The user may well delete what was imported, so no annotation may depend on it.
    const sources = new Set(
      files
        .flatMap(({ file }) => [file, textBeside(file) ?? file])
        .map((file) => this.pathOf(file)),
    );
    const paths = new Set(store?.documents.keys());
    for (const file of existsSync(this.root)
      ? await filesInFolder(this.root, { withStandoffTexts: true })
      : []) {
      const path = this.pathOf(file)!;
      const isText = TEXT_EXTENSIONS.some((extension) =>
        path.toLowerCase().endsWith(`.${extension}`),
      );
      const isOwn = isText && !sources.has(path) && !path.startsWith(`${STORE_FOLDER}/`);
      if (isOwn && (await stat(file)).size <= LARGEST_SEARCHED) paths.add(path);
    }
    return planImport({
      docs: docsOf(sentences),
      layer: files[0]?.detected.format === 'conllu' ? files[0].detected.layer : undefined,
      store,
      texts: await this.readTexts(paths),
      ...how,
      isTaken: (path) => existsSync(join(this.root, path)),
    });
  }

  async export(name: string, options: ExportOptions) {
    const store = this.storeNamed(name);
    if (store) return exportStore(store, await this.readTexts(store.documents.keys()), options);
    const { project } = await ProjectFolder.open(this.root);
    const others = project.tagSets.map((tagSet) => tagSet.name);
    const advice =
      others.length > 0
        ? `The tag sets are ${others.join(', ')}.`
        : 'Name the folder that holds "annotations" with --workspace.';
    throw new InputError(
      `${project.disk.nameOf(project.named(name).path)}: there is no such tag set. ${advice}`,
    );
  }

  /** The links of a tag set that lack an end. */
  async problemsOf(name: string): Promise<Problem[]> {
    const file = join(this.root, this.project.named(name).path);
    return problemsOf(this.storeNamed(name)!, await readTextFile(file), file);
  }

  /** The texts of these files, without those that are gone or are not text. */
  private async readTexts(paths: Iterable<string>): Promise<ProjectText[]> {
    const texts: ProjectText[] = [];
    for (const path of paths) {
      const content = await readTextFile(join(this.root, path)).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        return undefined;
      });
      if (content !== undefined)
        texts.push(projectTextOf(path, content, choiceIn(this.layouts, path)));
    }
    return texts;
  }
}
