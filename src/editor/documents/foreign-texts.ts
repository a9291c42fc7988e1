import * as vscode from 'vscode';
import { isPlainlyNotEnglish, samplesOf, SAMPLED_LENGTH } from '../../features/english';
import { textOf } from './document-text';
import type { Sources } from './documents';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';

const AFTER_EDIT_MS = 700;

/** Knows which open documents are plainly not in English. */
export class ForeignTexts extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  private readonly verdicts = new WeakMap<vscode.TextDocument, boolean>();
  private readonly edited = new Set<vscode.TextDocument>();
  private readonly review = this.own(new Throttle(AFTER_EDIT_MS, () => this.judgeAgain()));

  /** The sources must not depend on the layers, which depend on this. */
  constructor(private readonly sourceOf: Sources['of']) {
    super();
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.some(({ rangeOffset }) => rangeOffset < SAMPLED_LENGTH))
          this.outdate(document);
      }),
      // Also after a change of language, which changes what is prose.
      vscode.workspace.onDidOpenTextDocument((document) => this.outdate(document)),
    );
  }

  has(document: vscode.TextDocument): boolean {
    if (!this.verdicts.has(document)) this.verdicts.set(document, this.judge(document));
    return this.verdicts.get(document)!;
  }

  outdate(document: vscode.TextDocument): void {
    if (!this.verdicts.has(document)) return;
    this.edited.add(document);
    this.review.request();
  }

  private judge(document: vscode.TextDocument): boolean {
    const source = this.sourceOf(document);
    if (!source) return false;
    const { length } = textOf(document);
    return isPlainlyNotEnglish(samplesOf(length, (start, end) => source.sentencesIn(start, end)));
  }

  private judgeAgain(): void {
    const open = [...this.edited].filter(({ isClosed }) => !isClosed);
    this.edited.clear();
    const turned = open.filter((document) => this.judge(document) !== this.has(document));
    for (const document of turned) this.verdicts.set(document, !this.has(document));
    if (turned.length > 0) this.changed.fire();
  }
}
