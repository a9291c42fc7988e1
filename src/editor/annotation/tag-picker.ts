import * as vscode from 'vscode';

export interface Choice extends vscode.QuickPickItem {
  /** Typing this digit alone means this choice. */
  digit?: number;
  run?: () => Promise<void>;
}

/** One layer's part of the picker. */
export interface Section {
  choices: Choice[];
  newLabel(typed: string): Choice[];
  placeholder?: string;
}

/**
 * The picker of tags. It can open before its tags are known, so that keys typed ahead do not go
 * into the prose.
 */
export class TagPicker implements vscode.Disposable {
  private readonly picker = vscode.window.createQuickPick<Choice>();
  /** The user's choice; undefined if they backed out. */
  private readonly answer = new Promise<{ item?: Choice; typed: string } | undefined>((resolve) => {
    const { picker } = this;
    picker.onDidAccept(() => {
      resolve({ item: picker.selectedItems[0], typed: picker.value.trim() });
      picker.hide();
    });
    picker.onDidHide(() => resolve(undefined));
  });
  private isOpened = false;

  open(title = 'Correct Tag'): void {
    const { picker } = this;
    picker.title = title;
    if (this.isOpened) return;
    this.isOpened = true;
    picker.placeholder = 'Pick a tag, or type its first letters';
    picker.matchOnDescription = true;
    picker.busy = true;
    picker.show();
  }

  async choose(sections: readonly Section[]): Promise<Choice | undefined> {
    const { picker } = this;
    const choices = sections.flatMap((section) => section.choices);
    picker.placeholder =
      sections.find((each) => each.placeholder)?.placeholder ?? picker.placeholder;
    const starting = (typed: string) =>
      choices.filter(
        ({ label, run }) => run && label.toLowerCase().startsWith(typed.toLowerCase()),
      );
    // A digit would otherwise match a probability, and choose a label by chance.
    const numbered = (typed: string) =>
      /^\d+$/.test(typed) && starting(typed).length === 0
        ? choices
            .filter(({ digit }) => `${digit}` === typed)
            .map((choice) => ({ ...choice, alwaysShow: true }))
        : undefined;
    const added = (typed: string) =>
      numbered(typed) ??
      (starting(typed).length > 0 ? [] : sections.flatMap((section) => section.newLabel(typed)));
    let isPlain = false;
    const list = (typed: string) => {
      const more = added(typed);
      // A change of one feature would otherwise come after the tags whose names mention it.
      const only = numbered(typed) ?? (typed.includes('=') && more.length > 0 ? more : undefined);
      if (isPlain && !only && more.length === 0) return;
      isPlain = !only && more.length === 0;
      picker.items = only ?? [...choices, ...more];
    };
    list(picker.value.trim());
    picker.busy = false;
    picker.onDidChangeValue((value) => list(value.trim()));
    const answer = await this.answer;
    if (!answer || answer.item) return answer?.item;
    // Enter came before the list.
    const found = [...starting(answer.typed), ...added(answer.typed)];
    return (
      found.find(({ label }) => label.toLowerCase() === answer.typed.toLowerCase()) ?? found[0]
    );
  }

  dispose(): void {
    this.picker.dispose();
  }
}
