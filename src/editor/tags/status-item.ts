import * as vscode from 'vscode';
import { Owner } from '../ui/owner';
import { withoutIcons } from '../ui/plain-text';
import type { TagSwitch } from './tag-switch';

/** In other languages the item stays out of the way until tags are on. */
const PROSE_LANGUAGES = ['plaintext', 'markdown', 'latex', 'git-commit', 'jsonl', 'csv', 'tsv'];

/** For `when` clauses: the active editor shows tags. */
const TAGS_ON = 'marginalia.tagsOn';

const LINKS = {
  'Select Model': 'marginalia.selectModel',
  'Filter Tags': 'marginalia.filterTags',
  'Toggle Labels': 'marginalia.toggleLabels',
  'Show Marginals': 'marginalia.showMarginals',
};

function tooltipWhenOn(): vscode.MarkdownString {
  const links = Object.entries(LINKS).map(([title, id]) => `[${title}](command:${id})`);
  const tooltip = new vscode.MarkdownString(`Click to hide the tags.\n\n${links.join(' · ')}`);
  tooltip.isTrusted = { enabledCommands: Object.values(LINKS) };
  return tooltip;
}

export class StatusItem extends Owner {
  private readonly item = this.own(
    vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 100),
  );
  /** Undefined until the models have loaded. */
  private summary: string | undefined;
  private wasOn: boolean | undefined;

  constructor(private readonly tagSwitch: TagSwitch) {
    super();
    this.item.name = 'Marginalia';
    this.item.command = 'marginalia.tagDocument';
    const update = () => this.update();
    this.own(
      tagSwitch.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.workspace.onDidOpenTextDocument(update),
    );
    update();
  }

  /** Sets what the item says while tags are on. */
  describe(layerNames: readonly string[], filtered: boolean): void {
    const names = withoutIcons(layerNames.join(' + ')) || 'No model';
    this.summary = `$(tag) ${names}${filtered ? ' $(filter)' : ''}`;
    this.update();
  }

  private update(): void {
    const document = vscode.window.activeTextEditor?.document;
    const on = !!document && this.tagSwitch.isOn(document);
    if (on !== this.wasOn) void vscode.commands.executeCommand('setContext', TAGS_ON, on);
    this.wasOn = on;
    if (!on && !PROSE_LANGUAGES.includes(document?.languageId ?? '')) return this.item.hide();
    this.item.text = on ? (this.summary ?? '$(tag) Loading…') : '$(tag) Tags off';
    this.item.tooltip = on && this.summary ? tooltipWhenOn() : 'Marginalia: Tag Document';
    this.item.show();
  }
}
