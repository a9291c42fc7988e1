// Makes sure that a document with annotations is followed from the moment that it opens.
import * as vscode from 'vscode';
import { isMovedFrom } from '../../annotation/anchoring/locate';
import { exists } from '../ui/workspace-files';
import { fileUriOf } from './notebooks';
import type { AnnotationServices } from './services';

/** Finds the annotations of a file that was renamed behind the editor's back, as by `git mv`. */
async function adopt(
  { workspace, project, messages }: AnnotationServices,
  document: vscode.TextDocument,
) {
  await workspace.load();
  const [paths, path] = [[...project.paths], workspace.pathOf(document.uri)];
  if (!path || paths.includes(path)) return;
  const present = await Promise.all(paths.map(async (path) => exists(workspace.uriOf(path))));
  const gone = paths.filter((_, index) => !present[index]);
  const text = gone.length > 0 && !document.isClosed ? document.getText() : '';
  const sources = gone.filter((path) =>
    isMovedFrom(
      project.tagSets.flatMap(({ store }) => store?.documents.get(path) ?? []),
      text,
    ),
  );
  if (sources.length !== 1) return;
  project.rename(sources[0]!, path);
  messages.log.info(`The annotations of ${sources[0]!} now belong to ${path}.`);
}

/** Where any case opens a file, `git mv notes.txt Notes.txt` shows only in the folder's listing. */
async function respell({ workspace, project }: AnnotationServices, uri: vscode.Uri) {
  const [known, spelled] = [workspace.pathOf(uri)!, workspace.spelledPathOf(uri)!];
  const parts = spelled.split('/');
  for (const [depth, part] of parts.entries()) {
    if (part === known.split('/')[depth]) continue;
    const listed = await vscode.workspace.fs
      .readDirectory(workspace.uriOf(parts.slice(0, depth).join('/')))
      .then(undefined, () => []);
    if (!listed.some(([name]) => name.normalize() === part)) return;
  }
  if (known !== spelled) project.rename(known, spelled);
}

export function followFiles(services: AnnotationServices): vscode.Disposable {
  const { workspace, project, documents, annotated } = services;
  const examined = new WeakSet<vscode.TextDocument>();
  const follow = () => {
    const { paths } = project;
    for (const document of paths.size > 0 ? vscode.workspace.textDocuments : []) {
      const uri = fileUriOf(document);
      const path = workspace.pathOf(uri);
      if (!path || !vscode.workspace.getWorkspaceFolder(uri)) continue;
      if (paths.has(path)) {
        documents.get(document);
        if (!examined.has(document)) void respell(services, uri);
      } else if (uri === document.uri && !examined.has(document) && documents.get(document))
        void adopt(services, document);
      examined.add(document);
    }
  };
  void workspace.load().then(follow);
  return vscode.Disposable.from(
    project.onDidChange(({ paths }) => paths.size > 0 && follow()),
    vscode.workspace.onDidOpenTextDocument(follow),
    annotated.onDidChange((document) => documents.refresh(document)),
  );
}
