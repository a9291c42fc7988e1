import * as vscode from 'vscode';
import type { LabelMode } from '../../views/label-modes';
import { DisposableStore } from '../../base/disposable-store';
import { withoutIcons } from '../ui/plain-text';
import type { TagSwitch } from '../tag-switch';

/** The languages in which the status item shows even while tags are off. */
const PROSE_LANGUAGES = ['plaintext', 'markdown', 'latex', 'git-commit', 'jsonl', 'csv', 'tsv'];

/** A context key for `when` clauses: the active editor shows tags. */
const TAGS_ON = 'marginalia.tagsOn';

const LINKS = {
  'Select Model': 'marginalia.selectModel',
  'Filter Tags': 'marginalia.filterTags',
  'Toggle Labels': 'marginalia.toggleLabels',
  'Show Marginals': 'marginalia.showMarginals',
  'Reading View': 'marginalia.showReadingView',
};

const QUIET_LINKS = {
  'Choose Models for Folder': 'marginalia.selectModelsForPath',
  'Train Model': 'marginalia.trainModel',
  'Tag as English': 'marginalia.tagAsEnglish',
};

/** What a document shows. */
export interface Summary {
  /** The names of its layers, and of the English ones that keep quiet. */
  shown: readonly string[];
  quiet: readonly string[];
  /** The path pattern by which the document's models were chosen. */
  pattern?: string;
  isFiltered: boolean;
  /** The label mode; undefined until the document has been drawn. */
  labels?: LabelMode | 'off';
  /** Whether that mode was chosen to fit the lines. */
  isAuto: boolean;
  /** Words that run from right to left are in view. */
  isTurned: boolean;
}

function textOf({ shown, quiet, isFiltered }: Summary): string {
  const names = withoutIcons(shown.join(' + '));
  const [why, filter] = [quiet.length > 0 && 'Not English', isFiltered ? ' $(filter)' : ''];
  return `$(tag) ${[names && names + filter, why].filter(Boolean).join(' · ') || 'No model'}`;
}

function tooltipOf({ quiet, pattern }: Summary): vscode.MarkdownString {
  const tooltip = new vscode.MarkdownString();
  const addLinks = (links: Record<string, string>) => {
    const each = Object.entries(links).map(([title, id]) => `[${title}](command:${id})`);
    tooltip.appendMarkdown(`\n\n${each.join(' · ')}\n\n`);
  };
  if (quiet.length > 0) {
    const verb = quiet.length > 1 ? 'keep' : 'keeps';
    tooltip.appendText(`This text is not English, so ${quiet.join(' and ')} ${verb} quiet.`);
    addLinks(QUIET_LINKS);
  }
  if (pattern) tooltip.appendText(`These are the models for ${pattern}. `);
  tooltip.appendMarkdown('Click to hide the tags.');
  addLinks(LINKS);
  tooltip.isTrusted = { enabledCommands: Object.values({ ...LINKS, ...QUIET_LINKS }) };
  return tooltip;
}

const NEXT_MODE = 'marginalia.nextLabelMode';
const MODES = { words: 'every word', sentence: 'sentence', entities: 'entities', off: 'off' };

function labelsTooltipOf({ labels, isAuto }: Summary): vscode.MarkdownString {
  const why =
    isAuto && labels !== 'words' ? 'Labels on every word would push lines out of view. ' : '';
  const reset = isAuto ? '' : `\n\n[Choose to Fit the Lines](command:${NEXT_MODE}?%22auto%22)`;
  const how = 'Click to go from every word to the sentence at the cursor, and to entities alone.';
  const tooltip = new vscode.MarkdownString(why + how + reset);
  tooltip.isTrusted = { enabledCommands: [NEXT_MODE] };
  return tooltip;
}

export class StatusItem extends DisposableStore {
  private readonly item = this.own(
    vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 100),
  );
  private readonly labels = this.own(
    vscode.window.createStatusBarItem('labels', vscode.StatusBarAlignment.Right, 98),
  );
  private readonly reading = this.own(
    vscode.window.createStatusBarItem('reading', vscode.StatusBarAlignment.Right, 97),
  );
  /** Describes a document's tags; undefined until the models have loaded. */
  private summaryOf: ((document: vscode.TextDocument) => Summary) | undefined;
  private wasOn: boolean | undefined;

  constructor(private readonly tagSwitch: TagSwitch) {
    super();
    this.item.name = 'Marginalia';
    this.item.command = 'marginalia.tagDocument';
    Object.assign(this.labels, { name: 'Marginalia: Labels', command: NEXT_MODE });
    Object.assign(this.reading, {
      name: 'Marginalia: Reading View',
      text: '$(book) Labels in Reading View',
      tooltip:
        'In the editor, labels would put right-to-left words in the wrong order. Click to read with labels.',
      command: 'marginalia.showReadingView',
    });
    const update = () => this.update();
    this.own(
      tagSwitch.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.workspace.onDidOpenTextDocument(update),
    );
    update();
  }

  /** Sets what the item says while tags are on. */
  describeBy(summaryOf: (document: vscode.TextDocument) => Summary): void {
    this.summaryOf = summaryOf;
    this.update();
  }

  update(): void {
    const document = vscode.window.activeTextEditor?.document;
    const on = !!document && this.tagSwitch.isOn(document);
    if (on !== this.wasOn) void vscode.commands.executeCommand('setContext', TAGS_ON, on);
    this.wasOn = on;
    const summary = on ? this.summaryOf?.(document) : undefined;
    if (summary?.isTurned) this.reading.show();
    else this.reading.hide();
    if (summary?.labels && summary.shown.length > 0 && !summary.isTurned) {
      this.labels.text = `Labels: ${MODES[summary.labels]}`;
      this.labels.tooltip = labelsTooltipOf(summary);
      this.labels.show();
    } else this.labels.hide();
    if (!on && !PROSE_LANGUAGES.includes(document?.languageId ?? '')) return this.item.hide();
    this.item.text = summary ? textOf(summary) : `$(tag) ${on ? 'Loading…' : 'Tags off'}`;
    this.item.tooltip = summary ? tooltipOf(summary) : 'Marginalia: Tag Document';
    this.item.show();
  }
}
