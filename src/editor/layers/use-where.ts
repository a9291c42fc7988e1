// Asks which files a model is to tag, and changes the models of no others.
import * as vscode from 'vscode';
import type { Services } from '../services';
import { withoutIcons } from '../ui/plain-text';
import { folderOf } from '../ui/workspace-files';
import { isBundled, modelNameOf } from './model-files';
import { nameOfScope, type PathRule, ruleFor, type Scope, scopeOf } from './path-rules';

/**
 * Where a model is used: in a rule's files, of which `uri` is one, or in all files that have no
 * rule.
 */
type Place = { scope: Scope; uri: vscode.Uri } | 'everywhere';

export interface Where extends vscode.QuickPickItem {
  /** Where to use the model; undefined for "Not Yet". */
  place?: Place;
  /** Ends "The model is in use …". */
  phrase?: string;
}

function choiceOf(label: string, icon: string, uri: vscode.Uri, scope = scopeOf(uri)): Where {
  const name = nameOfScope(scope);
  return {
    label,
    description: withoutIcons(name),
    iconPath: new vscode.ThemeIcon(icon),
    place: { scope, uri },
    phrase: `for ${name}`,
  };
}

/** The saved text in view, by preference one that is not among `corpora`. */
function textInView(corpora: readonly vscode.Uri[]): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const uris = [activeTextEditor, ...visibleTextEditors]
    .flatMap((editor) => (editor?.viewColumn && !editor.document.isUntitled ? editor.document : []))
    .filter(({ languageId }) => !/^jsonc?$/.test(languageId))
    .map(({ uri }) => uri);
  return uris.find((uri) => !corpora.some(({ path }) => path === uri.path)) ?? uris[0];
}

async function choicesOf(services: Services, corpora: readonly vscode.Uri[]): Promise<Where[]> {
  const { rules } = services.modelSettings;
  const { extensionUri, globalStorageUri } = services.context;
  const [text, corpus] = [textInView(corpora), corpora[0]];
  const isSample = ({ path }: vscode.Uri) =>
    [extensionUri, globalStorageUri].some((home) => path.startsWith(`${home.path}/`));
  const isFolder = async (uri: vscode.Uri) =>
    (await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory;
  const around = async (uri: vscode.Uri | undefined, label: string): Promise<Where[]> => {
    if (!uri || isSample(uri)) return [];
    const folder = uri === corpus && (await isFolder(uri)) ? uri : folderOf(uri);
    const rule = ruleFor(uri, rules);
    // The root of a single folder is the workspace.
    const own = scopeOf(folder).pattern ? [choiceOf(label, 'folder', folder)] : [];
    return [...own, ...(rule ? [choiceOf('Files That Match', 'filter', uri, rule)] : [])];
  };
  const file = text ? [choiceOf('This File', 'file', text)] : [];
  const some = [
    ...file,
    ...(await around(text, 'This Folder')),
    ...(await around(corpus, 'The Corpus’s Folder')),
  ].filter(({ phrase }, at, all) => all.findIndex((other) => other.phrase === phrase) === at);
  const all = [...some, everywhere(rules)];
  // A model is seldom meant for its own corpus alone, so Enter does not choose that.
  if (text && corpora.some(({ path }) => path === text.path)) all.push(all.shift()!);
  const later = 'No file’s tags change';
  return [
    ...all,
    { label: 'Not Yet', description: later, iconPath: new vscode.ThemeIcon('close') },
  ];
}

function everywhere(rules: readonly PathRule[]): Where {
  const whole = vscode.workspace.workspaceFolders?.length ? 'Workspace' : 'Window';
  const own = rules.filter(({ isOutside }) => !isOutside || whole === 'Window');
  const except = own.map(nameOfScope).join(', ');
  return {
    label: `This ${whole}`,
    description: withoutIcons(except ? `All files, except ${except}` : 'All files'),
    iconPath: new vscode.ThemeIcon('window'),
    place: 'everywhere',
    phrase: `in this ${whole.toLowerCase()}`,
  };
}

/**
 * Asks where a new model is to be used. `corpora` are the files that the model learns from.
 * Undefined if the user backs out.
 */
export function askWhere(
  services: Services,
  title: string,
  name: string,
  corpora: readonly vscode.Uri[] = [],
): Thenable<Where | undefined> {
  return vscode.window.showQuickPick(choicesOf(services, corpora), {
    title,
    placeHolder: `Where should the model “${name}” be used?`,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
}

/** `isForeign` says that the model is for another language than English. */
export async function useAt(
  services: Services,
  id: string,
  place: Place,
  isForeign = false,
): Promise<void> {
  if (place === 'everywhere') return services.models.use(id);
  const { modelSettings, layers } = services;
  const { scope, uri } = place;
  await layers.load();
  // A rule would make the English models tag a text on which they have kept quiet.
  const hasForeignText = vscode.workspace.textDocuments.some(
    (each) => `${each.uri.path}/`.startsWith(`${uri.path}/`) && layers.quietOn(each).length > 0,
  );
  const listed =
    ruleFor(uri, modelSettings.rules)?.listed ??
    modelSettings.listed.filter((other) => !(isBundled(other) && (isForeign || hasForeignText)));
  await services.models.useIn({ ...scope, listed }, id);
}

/** Asks where, and uses the model there. */
export async function offerModel(
  services: Services,
  id: string,
  corpora: readonly vscode.Uri[] = [],
  isForeign = false,
): Promise<void> {
  const where = await askWhere(services, 'Use Model', modelNameOf(id), corpora);
  if (where?.place) await useAt(services, id, where.place, isForeign);
}
