// Changes what is said of the span at the cursor: its links, attributes and notes.
import * as vscode from 'vscode';
import {
  attributeIn,
  dependentsOf,
  describing,
  isRelation,
  reversing,
  revising,
  usedOf,
} from '../../../annotation/editing/links';
import type { Draft } from '../../../annotation/store/draft';
import type { Row } from '../../../annotation/store/entry';
import { idsOf } from '../../../annotation/store/resolve';
import type { Store } from '../../../annotation/store/store';
import type { NewId } from '../../../annotation/store/ids';
import { describeRow } from '../../../views/links';
import { withoutIcons } from '../../ui/plain-text';
import type { Corrector } from '../corrector';
import { pickRelationLabel } from './link-spans';
import { pickName } from './pick-name';
import { applyAt, chooseSpan, nameOf } from './spans';

/** The type that brat gives its notes. */
const NOTE_LABEL = 'AnnotatorNotes';
const ICONS: Partial<Record<Row['kind'], string>> = { link: 'link', note: 'note', label: 'tag' };

type Edit = { title: string; draft: Draft } | undefined;

interface Action extends vscode.QuickPickItem {
  run(): Edit | Promise<Edit>;
}

const action = (icon: string, label: string, run: Action['run']): Action => ({
  label: withoutIcons(label),
  iconPath: new vscode.ThemeIcon(icon),
  run,
});

export async function chooseEdit(title: string, actions: readonly Action[]): Promise<Edit> {
  return (await vscode.window.showQuickPick(actions, { title: withoutIcons(title) }))?.run();
}

async function askNote(title: string, value = ''): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title,
    prompt: 'A note',
    value,
    ignoreFocusOut: true,
  });
  return typed?.trim() ? typed.trim() : undefined;
}

function actionsOn(store: Store, row: Row): Action[] {
  const name = `the ${row.kind} ${row.kind === 'note' ? '' : row.label}`.trim();
  const [from = '', to = ''] = row.ends!.map(({ id }) => store.versionsOf(id)[0]?.label);
  const relabel = action('edit', 'Another label', async () => {
    const label = await pickRelationLabel(store, describeRow(store, row), from, to);
    return label ? { title: `${label} for ${name}`, draft: revising(row, { label }) } : undefined;
  });
  const reverse = action('arrow-swap', 'Reverse', () => ({
    title: `reversing ${name}`,
    draft: reversing(row),
  }));
  const reword = action('edit', 'Edit', async () => {
    const value = await askNote('Edit Note', row.value);
    return value ? { title: 'editing a note', draft: revising(row, { value }) } : undefined;
  });
  return [
    ...(isRelation(row) ? [relabel, reverse] : row.kind === 'note' ? [reword] : []),
    action('trash', 'Delete', () => ({
      title: `deleting ${name}`,
      draft: { remove: [{ id: row.id }] },
    })),
  ];
}

/**
 * The actions of Edit Span and Label Text. What can be said of an annotation, and what is. A text
 * takes labels where a span takes attributes.
 */
export function actionsFor(
  store: Store,
  ids: readonly string[],
  kind: 'attribute' | 'label',
  newId: NewId,
): Action[] {
  const say = (title: string, said: Pick<Row, 'kind' | 'label' | 'value'>) => ({
    title,
    draft: describing(store, ids[0]!, { ...said, id: newId() }),
  });
  const [title, example] =
    kind === 'label'
      ? ['Add a label', 'complaint']
      : ['Set an attribute', 'negated or certainty=low'];
  return [
    action('add', title, async () => {
      const known = usedOf(store, kind).map((name) => ({ name }));
      const name = await pickName(title, `Pick one, or type a new one, such as ${example}`, known);
      if (!name) return undefined;
      return say(`the ${kind} ${name}`, {
        kind,
        ...(kind === 'label' ? { label: name } : attributeIn(name)),
      });
    }),
    action('add', 'Add a note', async () => {
      const value = await askNote('Add a Note');
      return value ? say('a note', { kind: 'note', label: NOTE_LABEL, value }) : undefined;
    }),
    ...dependentsOf(store, ids).map((row) =>
      action(ICONS[row.kind] ?? 'symbol-property', describeRow(store, row), () =>
        chooseEdit(describeRow(store, row), actionsOn(store, row)),
      ),
    ),
  ];
}

export const editSpan = (corrector: Corrector, place: unknown): Promise<void> =>
  corrector.at(place, async (selections) => {
    const { around, span } = (await chooseSpan(corrector, selections, 'Edit Span')) ?? {};
    if (!around || !span) return undefined;
    const name = nameOf(around, span);
    const remove = idsOf(span).map((id) => ({ id }));
    const edit = await chooseEdit(name, [
      ...actionsFor(around.store, idsOf(span), 'attribute', corrector.services.project.newId),
      action('trash', 'Delete the span', () => ({ title: `deleting ${name}`, draft: { remove } })),
    ]);
    return edit && (() => applyAt(corrector, around, span, edit.title, edit.draft));
  });
