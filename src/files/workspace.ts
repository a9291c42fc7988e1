// A folder of texts and their annotations, as the command line and the editor's jobs see it.
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import nodePath, { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { entriesByDocument } from '../annotation/entry';
import { type ExportOptions, exportStore } from '../annotation/export';
import { importCorpus } from '../annotation/import';
import { knownSpellingOf, pathFrom } from '../annotation/paths';
import {
  choiceIn,
  LAYOUTS_SETTING,
  type ProjectText,
  projectTextOf,
  TEXT_EXTENSIONS,
} from '../annotation/project-text';
import type { Store } from '../annotation/store';
import { STORE_EXTENSION, STORE_FOLDER } from '../annotation/store-names';
import { ATTRIBUTES_FILE, encodeStore, withMergeRule } from '../annotation/store-format';
import { decodeStore, parseStore } from '../annotation/store-parser';
import { InputError } from '../base/problem';
import { isObject } from '../corpus/json/records';
import type { Sentence } from '../corpus/sentence';
import { writeAtomically } from './atomic';
import { readTextFile } from './bytes';
import { errorCode, fileError } from './errors';
import { filesInFolder } from './folders';
import { replaceFile } from './replace';

/** A larger file is not searched for a corpus's texts, unless it has annotations or is that corpus. */
const LARGEST_SEARCHED = 20_000_000;

function readIfThere(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((error: unknown) => {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError(error, path, 'read');
  });
}

/** `system` is Node's `path`, of Windows or of any other. */
export function storePathOf(root: string, file: string, isCaseBlind: boolean, system = nodePath) {
  const withSlashes = (path: string) => system.resolve(path).replaceAll(system.sep, '/');
  return pathFrom(withSlashes(root), withSlashes(file), isCaseBlind);
}

export class Workspace {
  private constructor(
    readonly root: string,
    private readonly layouts: Record<string, unknown>,
    private readonly isCaseBlind: boolean,
  ) {}

  static async open(root: string): Promise<Workspace> {
    const found = await stat(root).catch(() => undefined);
    if (found && !found.isDirectory())
      throw new InputError(`${root}: a workspace is a folder, and this is a file`);
    const settings: unknown = parse(
      String((await readIfThere(join(root, '.vscode/settings.json'))) ?? '').trim(),
    );
    const layouts = isObject(settings) && settings[`marginalia.${LAYOUTS_SETTING}`];
    const whole = nodePath.resolve(root);
    const isCaseBlind = existsSync(whole.toUpperCase()) && existsSync(whole.toLowerCase());
    return new Workspace(root, isObject(layouts) ? layouts : {}, isCaseBlind);
  }

  /** How a store names a file. Undefined on another drive. */
  pathOf(file: string, store?: Store): string | undefined {
    const path = storePathOf(this.root, file, this.isCaseBlind);
    return path && store && this.isCaseBlind ? knownSpellingOf(path, [store]) : path;
  }

  storeFileOf(name: string): string {
    return join(this.root, STORE_FOLDER, name + STORE_EXTENSION);
  }

  /** `save` fails if someone else has written the file since. */
  async readStore(name: string) {
    const path = this.storeFileOf(name);
    const expected = await readIfThere(path);
    const text = expected && decodeStore(expected, path);
    const save = async (store: Store) => {
      const bytes = encodeStore(store, text?.includes('\r\n') ? '\r\n' : '\n');
      if (!(await replaceFile(path, expected, bytes)))
        throw new InputError(`${path}: another program changed the file meanwhile. Try again.`);
      const attributes = join(this.root, STORE_FOLDER, ATTRIBUTES_FILE);
      const ruled = withMergeRule(
        String((await readIfThere(attributes)) ?? ''),
        name + STORE_EXTENSION,
      );
      if (ruled) await writeAtomically(attributes, ruled);
    };
    return { store: text === undefined ? undefined : parseStore(text, path), save };
  }

  async tagSetNames(): Promise<string[]> {
    const names = await readdir(join(this.root, STORE_FOLDER)).catch(() => []);
    return names
      .filter((name) => name.endsWith(STORE_EXTENSION))
      .map((name) => name.slice(0, -STORE_EXTENSION.length));
  }

  async requireStore(name: string): Promise<Store> {
    const { store } = await this.readStore(name);
    if (store) return store;
    const others = await this.tagSetNames();
    const advice =
      others.length > 0
        ? `The tag sets are ${others.join(', ')}.`
        : 'Name the folder that holds "annotations" with --workspace.';
    throw new InputError(`${this.storeFileOf(name)}: there is no such tag set. ${advice}`);
  }

  /** Works out an import, and writes nothing. `files` are those that the sentences were read from. */
  async planImport(
    store: Store | undefined,
    corpus: { sentences: readonly Sentence[]; files: readonly string[] },
    isEmptyOpen: boolean,
  ) {
    const inside = (path: string) =>
      !path.startsWith('../') && !path.startsWith(`${STORE_FOLDER}/`);
    const sources = new Set(
      corpus.files.flatMap((file) => this.pathOf(file, store) ?? []).filter(inside),
    );
    const searched: string[] = [];
    for (const file of existsSync(this.root)
      ? await filesInFolder(this.root, { withStandoffTexts: true })
      : []) {
      const isText = TEXT_EXTENSIONS.some((extension) =>
        file.toLowerCase().endsWith(`.${extension}`),
      );
      if (isText && (await stat(file)).size <= LARGEST_SEARCHED)
        searched.push(this.pathOf(file, store)!);
    }
    const paths = new Set([
      ...entriesByDocument(store?.entries ?? []).keys(),
      ...searched.filter(inside),
      ...sources,
    ]);
    const isTaken = (path: string) => existsSync(join(this.root, path));
    const { sentences } = corpus;
    return importCorpus({
      sentences,
      store,
      texts: await this.readTexts(paths),
      sources,
      isEmptyOpen,
      isTaken,
    });
  }

  async export(store: Store, options: ExportOptions) {
    const paths = [...entriesByDocument(store.entries).keys()].sort();
    return exportStore(store, await this.readTexts(paths), options);
  }

  /** Without those that are gone, or are no text. */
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
