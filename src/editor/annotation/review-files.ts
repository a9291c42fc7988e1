// Which files the side bar covers, and their texts.
import * as vscode from 'vscode';
import type { SurveyedDocument } from '../../annotation/survey';
import { syntaxOfFile, syntaxOfLanguage } from '../../text/prose';
import { changeSetting, setting } from '../settings';
import { withoutIcons } from '../ui/plain-text';
import type { AnnotationServices } from './services';

export const PROSE_FILES = '**/*.{txt,text,md,markdown,mdx,qmd,rmd,tex}';
const MOST_FILES = 2000;
/** A few seconds of work for the worker. */
const MOST_CHARACTERS = 2_000_000;
/** Of one file that has annotations, which is read whatever the total. */
const LARGEST_FILE = 50_000_000;

async function findProse({ stores }: AnnotationServices, folder?: string): Promise<string[]> {
  const pattern = folder
    ? new vscode.RelativePattern(stores.uriOf(folder), PROSE_FILES)
    : PROSE_FILES;
  const uris = await vscode.workspace.findFiles(pattern, '**/{node_modules,.*}/**', MOST_FILES);
  return uris.flatMap((uri) => stores.pathOf(uri) ?? []).sort();
}

async function chosenPaths(services: AnnotationServices): Promise<string[]> {
  const chosen = setting('reviewFiles').map((path) =>
    path.replaceAll('\\', '/').replace(/^\.\/|\/+$/g, ''),
  );
  if (chosen.length === 0) return findProse(services);
  const lists = chosen.map(async (path) => {
    const stat = await vscode.workspace.fs
      .stat(services.stores.uriOf(path))
      .then(undefined, () => undefined);
    if (!stat) return [];
    return stat.type & vscode.FileType.Directory ? findProse(services, path) : [path];
  });
  return (await Promise.all(lists)).flat();
}

export async function chooseReviewFiles(services: AnnotationServices): Promise<void> {
  await services.stores.load();
  const chosen = setting('reviewFiles');
  const files = await findProse(services);
  const folders = files.flatMap((path) =>
    [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index)),
  );
  const items = [...new Set([...folders, ...files, ...chosen])].sort().map((path) => ({
    label: withoutIcons(path),
    iconPath: new vscode.ThemeIcon(folders.includes(path) ? 'folder' : 'file'),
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

/** Reads the files to review and those with annotations. Open documents count as they are on screen. */
export class ReviewFiles {
  private texts = new Map<string, { stamp: string; text: string }>();

  constructor(private readonly services: AnnotationServices) {}

  /** `leftOut` counts the chosen files that were too much. */
  async read(): Promise<{ documents: SurveyedDocument[]; leftOut: number }> {
    const { stores } = this.services;
    const annotated = new Set(
      stores.files.flatMap(({ entries }) => entries.map((e) => e.document)),
    );
    const isNarrowed = setting('reviewFiles').length > 0;
    const chosen = new Set([
      ...(isNarrowed ? [] : annotated),
      ...(await chosenPaths(this.services)),
    ]);
    const earlier = this.texts;
    this.texts = new Map();
    const documents: SurveyedDocument[] = [];
    let [room, leftOut] = [MOST_CHARACTERS, 0];
    for (const document of new Set([...chosen, ...annotated])) {
      const limit = annotated.has(document) ? LARGEST_FILE : Math.max(0, room);
      const read = await this.readOne(document, limit, earlier);
      if (read === 'too large') leftOut++;
      if (read === 'too large' || (!read.prose && !annotated.has(document))) continue;
      const isChosen = chosen.has(document) && !!read.prose;
      if (isChosen) room -= read.prose!.text.length;
      documents.push({ ...read, document, isChosen, entries: [] });
    }
    for (const { layerId, entries } of stores.files) {
      const byDocument = new Map(documents.map(({ document }) => [document, entries.slice(0, 0)]));
      for (const entry of entries) byDocument.get(entry.document)?.push(entry);
      for (const each of documents) each.entries.push([layerId, byDocument.get(each.document)!]);
    }
    return { documents, leftOut };
  }

  private async readOne(
    path: string,
    limit: number,
    earlier: ReviewFiles['texts'],
  ): Promise<Pick<SurveyedDocument, 'prose' | 'anchors'> | 'too large'> {
    const { stores, annotated } = this.services;
    const { fs, textDocuments } = vscode.workspace;
    const open = textDocuments.find(({ uri }) => stores.pathOf(uri) === path);
    const uri = open?.uri ?? stores.uriOf(path);
    try {
      const { size, mtime } = await fs.stat(uri);
      if (size > limit) return 'too large';
      const syntax = (open && syntaxOfLanguage(open.languageId)) ?? syntaxOfFile(path) ?? 'text';
      if (open) {
        const anchors = annotated.peek(open)?.anchors.map((anchor) => ({ ...anchor }));
        return { prose: { text: open.getText(), syntax }, anchors };
      }
      const [stamp, known] = [`${size} ${mtime}`, earlier.get(path)];
      const text =
        known?.stamp === stamp
          ? known.text
          : await vscode.workspace.decode(await fs.readFile(uri), { uri });
      this.texts.set(path, { stamp, text });
      return { prose: { text, syntax } };
    } catch {
      // Gone, unreadable or not text: its annotations are listed as lost.
      return {};
    }
  }
}
