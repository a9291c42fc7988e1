import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import { describeDetected, SEPARATOR_NAMES } from '../../corpus/detect';
import type { Detected } from '../../corpus/options';
import { isSlashed, type PartFormat } from '../../corpus/parts';
import { SCHEMES } from '../../corpus/schemes';
import type { FieldName } from '../../corpus/sentence';
import { aboutFormat } from '../../corpus/formats';
import { DisposableStore } from '../../base/disposable-store';
import { withoutIcons } from '../ui/plain-text';
import type { Choices } from './choices';
import type { CorpusFile, CorpusFiles } from './corpus-files';
import { LANGUAGES } from '../../open-text/corpus/language';

/** Only the status bar item runs this command, so the manifest does not list it. */
const COMMAND = 'marginalia.changeReading';
const EXAMPLES = 6;

interface Option extends vscode.QuickPickItem {
  /** Changes to the choices so far, or with `anew` all of them. */
  choices?: Choices;
  anew?: boolean;
}

const nameOf = (column: FieldName) => (typeof column === 'number' ? `column ${column}` : column);
const detectedIn = ({ survey, source }: CorpusFile) => survey?.detected ?? source.layout.detected;

function summaryOf({ format, layer, scheme }: Detected): string {
  const where = layer === undefined ? aboutFormat(format).title : nameOf(layer);
  return `Tags: ${where}${scheme === 'none' ? '' : `, ${scheme.toUpperCase()}`}`;
}

function optionsFor(file: CorpusFile): Option[] {
  const { layout } = file.source;
  const detected = detectedIn(file);
  const section = <Key extends keyof Choices>(
    title: string,
    key: Key,
    values: readonly NonNullable<Choices[Key]>[],
    describe: (value: NonNullable<Choices[Key]>) => [label: string, description?: string],
  ): Option[] => [
    { label: title, kind: vscode.QuickPickItemKind.Separator },
    ...values.map((value) => {
      const [label, description = ''] = describe(value);
      const iconPath = new vscode.ThemeIcon(detected[key] === value ? 'check' : 'blank');
      // Another column has a span scheme of its own, and another format its own columns.
      const choices = { ...(key === 'layer' && { scheme: undefined }), [key]: value };
      const anew = key === 'format' || key === 'separator';
      return { label, description: withoutIcons(description), iconPath, choices, anew };
    }),
  ];
  const examples = (column: FieldName) =>
    [...new Set(layout.sampleOf(column))].slice(0, EXAMPLES).join(' ') || 'blank';
  const isColumns = detected.format === 'conll';
  const numbers = [detected.wordColumn ?? 1, ...layout.columns].toSorted((a, b) => +a - +b);
  const formats = [...(Object.keys(LANGUAGES) as PartFormat[]), 'text'] as const;
  return [
    ...(isSlashed(detected) && layout.columns.length === 1
      ? []
      : section('Tags', 'layer', layout.columns, (c) => [`Tags in ${nameOf(c)}`, examples(c)])),
    ...(isColumns
      ? section('Words', 'wordColumn', numbers, (c) => [`Words in ${nameOf(c)}`, examples(c)])
      : []),
    ...(isColumns
      ? section('Separator', 'separator', ['\t', ' '], (mark) => [
          `Parted by ${SEPARATOR_NAMES.get(mark)!}`,
        ])
      : []),
    ...section('Format', 'format', formats, (format) => [
      format === 'text' ? 'Prose, not a corpus' : aboutFormat(format).title,
    ]),
    ...section('Spans', 'scheme', SCHEMES, (scheme) => [
      scheme === 'none' ? 'No spans' : `${scheme.toUpperCase()} spans`,
    ]),
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    {
      label: 'Detect everything',
      iconPath: new vscode.ThemeIcon('discard'),
      choices: {},
      anew: true,
    },
  ];
}

/** A status bar item that says how the active corpus file is read, and lets the user change that. */
export class ReadingStatus extends DisposableStore {
  private readonly item = this.own(
    vscode.window.createStatusBarItem('corpus', vscode.StatusBarAlignment.Right, 100.05),
  );

  constructor(private readonly files: CorpusFiles) {
    super();
    this.item.name = 'Marginalia: Corpus';
    this.item.command = COMMAND;
    this.own(
      vscode.commands.registerCommand(COMMAND, () => this.change()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      files.onDidChange(() => this.update()),
    );
  }

  private update(): void {
    const document = vscode.window.activeTextEditor?.document;
    const file = document && this.files.peek(document);
    if (!file) return this.item.hide();
    const detected = detectedIn(file);
    const { survey } = file;
    const leftOut = survey?.skipped ? `, and ${survey.skipped} left out` : '';
    const counts = survey
      ? ` ${amount(survey.sentences, 'sentence')} with ${amount(survey.tags.size, 'tag')}${leftOut}.`
      : '';
    this.item.text = `$(list-flat) ${withoutIcons(summaryOf(detected))}`;
    const isHeldBack = !!survey?.problems.length && this.files.isGuess(document);
    const click = isHeldBack
      ? 'This is a guess. Click to see its problems, or to change it.'
      : 'Click to change.';
    this.item.tooltip = `Read as ${describeDetected(detected)}.${counts} ${click}`;
    this.item.show();
  }

  private async change(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const file = document && this.files.get(document);
    if (!file) return;
    this.files.confirm(document);
    const option = await vscode.window.showQuickPick(optionsFor(file), {
      title: 'How to Read This File',
      placeHolder: `Read as ${describeDetected(detectedIn(file))}`,
    });
    if (!option?.choices) return;
    const kept = option.anew ? {} : this.files.choicesFor(document);
    await this.files.choose(document, { ...kept, ...option.choices });
  }
}
