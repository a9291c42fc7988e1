// Makes sure that a document with annotations is followed from the moment that it opens.
import * as vscode from 'vscode';
import { entriesByDocument } from '../../annotation/entry';
import { isMovedFrom } from '../../annotation/anchoring/locate';
import { exists } from '../ui/workspace-files';
import { fileUriOf } from './notebooks';
import type { AnnotationServices } from './services';

/** Finds the annotations of a file that was renamed behind the editor's back, as by `git mv`. */
async function adopt({ stores, messages }: AnnotationServices, document: vscode.TextDocument) {
  const byPath = stores.files.map((file) => entriesByDocument(file.entries));
  const paths = [...new Set(byPath.flatMap((each) => [...each.keys()]))];
  const present = await Promise.all(paths.map(async (path) => exists(stores.uriOf(path))));
  const gone = paths.filter((_, index) => !present[index]);
  const text = gone.length > 0 && !document.isClosed ? document.getText() : '';
  const sources = gone.filter((path) =>
    isMovedFrom(
      byPath.flatMap((each) => each.get(path) ?? []),
      text,
    ),
  );
  const path = stores.pathOf(document.uri);
  if (sources.length !== 1) return;
  stores.rename(sources[0], path);
  messages.log.info(`The annotations of ${sources[0]!} now belong to ${path!}.`);
}

/** Where any case opens a file, `git mv notes.txt Notes.txt` shows only in the folder's listing. */
async function respell({ stores }: AnnotationServices, uri: vscode.Uri) {
  const [known, spelled] = [stores.pathOf(uri)!, stores.spelledPathOf(uri)!];
  const parts = spelled.split('/');
  for (const [depth, part] of parts.entries()) {
    if (part === known.split('/')[depth]) continue;
    const listed = await vscode.workspace.fs
      .readDirectory(stores.uriOf(parts.slice(0, depth).join('/')))
      .then(undefined, () => []);
    if (!listed.some(([name]) => name.normalize() === part)) return;
  }
  if (known !== spelled) stores.rename(known, spelled);
}

export function followFiles(services: AnnotationServices): vscode.Disposable {
  const { stores, documents, annotated } = services;
  const examined = new WeakSet<vscode.TextDocument>();
  const follow = () => {
    const paths = new Set(
      stores.files.flatMap(({ entries }) => [...entriesByDocument(entries).keys()]),
    );
    for (const document of paths.size > 0 ? vscode.workspace.textDocuments : []) {
      const uri = fileUriOf(document);
      const path = stores.pathOf(uri);
      if (!path || !vscode.workspace.getWorkspaceFolder(uri)) continue;
      if (paths.has(path)) {
        documents.get(document);
        if (!examined.has(document)) void respell(services, uri);
      } else if (uri === document.uri && !examined.has(document) && documents.get(document))
        void adopt(services, document);
      examined.add(document);
    }
  };
  void stores.load().then(follow);
  return vscode.Disposable.from(
    stores.onDidChange(follow),
    vscode.workspace.onDidOpenTextDocument(follow),
    annotated.onDidChange((document) => documents.refresh(document)),
  );
}
