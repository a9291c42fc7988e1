// All that runs at activation. It imports no engine code: the features load when first needed.
import * as vscode from 'vscode';
import { type Row, SideBar, type ViewId } from './annotation/side-bar';
import { ModelSettings } from './layers/model-settings';
import { findStoreFolders } from './project/store-folder';
import { type CommandManifest, type CommandRunner, registerCommands } from './register-commands';
import { TagSwitch } from './tag-switch';
import { StatusItem } from './tags/status-item';

export interface Shell {
  context: vscode.ExtensionContext;
  tagSwitch: TagSwitch;
  modelSettings: ModelSettings;
  status: StatusItem;
  sideBar: SideBar;
}

export interface Features extends CommandRunner {
  /** Settles once every correction that was asked for is on disk. */
  flush(): Promise<void>;
  rowsOf(view: ViewId): Promise<Row[]>;
  restorePanel(panel: vscode.WebviewPanel): void;
  showModelFile(uri: vscode.Uri, panel: vscode.WebviewPanel): Promise<void>;
}

interface Manifest {
  activationEvents: string[];
  contributes: CommandManifest & { languages: { id: string }[] };
}

let loading: Promise<Features> | undefined;

/** The editor waits a few seconds for this when a window closes. */
export async function deactivate(): Promise<void> {
  await (await loading)?.flush();
}

export function startShell(
  context: vscode.ExtensionContext,
  load: (shell: Shell) => Promise<Features>,
): void {
  const tagSwitch = new TagSwitch(context.workspaceState);
  const modelSettings = new ModelSettings(context.workspaceState);
  const status = new StatusItem(tagSwitch);
  let loaded: Features | undefined;
  const features = (): Promise<Features> =>
    (loading ??= load({ context, tagSwitch, modelSettings, status, sideBar }).then(
      (each) => (loaded = each),
    ));
  const sideBar = new SideBar(async (view) => (await features()).rowsOf(view));

  const { activationEvents, contributes } = context.extension.packageJSON as Manifest;
  const isCorpus = ({ languageId }: vscode.TextDocument) =>
    contributes.languages.some(({ id }) => id === languageId);
  const loadIfNeeded = () => {
    const editors = vscode.window.visibleTextEditors;
    if (editors.some(({ document }) => tagSwitch.isOn(document) || isCorpus(document)))
      void features();
  };
  const panelTypes = activationEvents.flatMap(
    (event) => /^onWebviewPanel:(.+)/.exec(event)?.[1] ?? [],
  );
  const starting = setTimeout(() => {
    loadIfNeeded();
    // Annotations follow edits and renames also while no tags are shown.
    void findStoreFolders().then((folders) => (folders.length > 0 ? features() : undefined));
  });

  context.subscriptions.push(
    tagSwitch,
    modelSettings,
    status,
    sideBar,
    { dispose: () => clearTimeout(starting) },
    tagSwitch.onDidChange(loadIfNeeded),
    vscode.window.onDidChangeVisibleTextEditors(loadIfNeeded),
    // The editor takes a moment to show a document that it has opened.
    vscode.workspace.onDidOpenTextDocument((document) =>
      tagSwitch.isOn(document) ? void features() : loadIfNeeded(),
    ),
    registerCommands(contributes, { load: features, loaded: () => loaded }),
    vscode.window.registerCustomEditorProvider('marginalia.modelFile', {
      openCustomDocument: (uri: vscode.Uri) => ({ uri, dispose: () => undefined }),
      resolveCustomEditor: async ({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel) =>
        (await features()).showModelFile(uri, panel),
    }),
    ...panelTypes.map((type) =>
      vscode.window.registerWebviewPanelSerializer(type, {
        deserializeWebviewPanel: async (panel) => (await features()).restorePanel(panel),
      }),
    ),
  );
}
