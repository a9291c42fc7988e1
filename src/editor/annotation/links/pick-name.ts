import * as vscode from 'vscode';
import { labelProblem } from '../../../annotation/editing/labels';
import { withoutIcons } from '../../ui/plain-text';

export interface Named {
  name: string;
  description?: string;
}

/** One of the known names, or a new one that is typed. */
export function pickName(
  title: string,
  placeholder: string,
  known: readonly Named[],
): Promise<string | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & Named>();
  const items = known.map((each) => ({ ...each, label: withoutIcons(each.name) }));
  Object.assign(picker, { title: withoutIcons(title), placeholder, items });
  picker.onDidChangeValue((typed) => {
    const name = typed.trim().normalize();
    const isNew = !labelProblem(name) && !known.some((each) => each.name === name);
    const added = { name, label: withoutIcons(name), description: 'new', alwaysShow: true };
    // Last, so that the start of a known name and Enter choose that one.
    const matches = items.some((each) => each.name.toLowerCase().startsWith(name.toLowerCase()));
    picker.items = isNew
      ? [...items, matches ? { ...added, label: `“${added.label}”` } : added]
      : items;
  });
  picker.show();
  return new Promise<string | undefined>((resolve) => {
    picker.onDidAccept(() => {
      // Enter may come before the row of a new name has.
      const name = picker.selectedItems[0]?.name ?? picker.value.trim().normalize();
      if (picker.selectedItems[0] ?? !labelProblem(name)) resolve(name);
    });
    picker.onDidHide(() => resolve(undefined));
  }).finally(() => picker.dispose());
}
