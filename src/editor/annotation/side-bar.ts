// Part of the shell: the views exist from activation on, and ask for their rows when first seen.
import * as vscode from 'vscode';
import { Owner } from '../ui/owner';

const VIEWS = ['tagSets', 'queue', 'entities', 'lost'] as const;
export type ViewId = (typeof VIEWS)[number];

/** A tree item as plain data. */
export interface Row extends Pick<vscode.TreeItem, keyof vscode.TreeItem> {
  children?: () => Row[];
  /** What the row's buttons act on. */
  subject?: unknown;
}

export class SideBar extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<undefined>());
  private readonly shown = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeVisibility = this.shown.event;
  private readonly views = new Map<ViewId, vscode.TreeView<Row>>();

  constructor(rowsOf: (view: ViewId) => Promise<Row[]>) {
    super();
    for (const id of VIEWS) {
      const view = vscode.window.createTreeView<Row>(`marginalia.${id}`, {
        treeDataProvider: {
          onDidChangeTreeData: this.changed.event,
          getTreeItem: (row) => Object.assign(new vscode.TreeItem(''), row),
          getChildren: (row) => (row ? row.children?.() : rowsOf(id)),
        },
      });
      this.views.set(id, view);
      this.own(
        view,
        view.onDidChangeVisibility(() => this.shown.fire()),
      );
    }
  }

  get isVisible(): boolean {
    return [...this.views.values()].some(({ visible }) => visible);
  }

  /** `description` stands beside the view's title, and `message` above its rows. */
  describe(id: ViewId, texts: { description?: string; message?: string }): void {
    const view = this.views.get(id)!;
    view.description = texts.description;
    view.message = texts.message;
  }

  refresh(): void {
    this.changed.fire(undefined);
  }
}
