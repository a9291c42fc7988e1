// Part of the shell: the views exist from activation on, and ask for their rows when first seen.
import * as vscode from 'vscode';
import { DisposableStore } from '../../base/disposable-store';

const VIEWS = ['tagSets', 'queue', 'entities', 'lost'] as const;
export type ViewId = (typeof VIEWS)[number];

/** Rows whose click is remembered: more than the views can show. */
const MOST_CLICKS = 5000;

/** A tree item as plain data. */
export interface Row extends Pick<vscode.TreeItem, keyof vscode.TreeItem> {
  children?: () => Row[];
  /** What the row's buttons act on. */
  subject?: unknown;
}

/** A row keeps its id through a renewal, and with it its place on screen under the mouse. */
function withIds(rows: readonly Row[], parent: string): (Row & { id: string })[] {
  const counts = new Map<string, number>();
  return rows.map((row) => {
    const name = row.id ?? JSON.stringify([row.label, row.tooltip]);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return { ...row, id: `${parent}/${name} ${counts.get(name)!}` };
  });
}

/**
 * VS Code forgets the arguments of a view's commands while it renews the view, and a click then does
 * nothing. So each row gets a command of its own, which needs none.
 */
class Clicks implements vscode.Disposable {
  private readonly known = new Map<
    string,
    { id: string; run: vscode.Command; registration: vscode.Disposable }
  >();
  private count = 0;

  commandFor(rowId: string, run: vscode.Command): vscode.Command {
    const id = this.known.get(rowId)?.id ?? `_marginalia.click.${++this.count}`;
    const click = () => {
      const { command, arguments: args = [] } = this.known.get(rowId)!.run;
      return vscode.commands.executeCommand(command, ...(args as unknown[]));
    };
    const registration =
      this.known.get(rowId)?.registration ?? vscode.commands.registerCommand(id, click);
    this.known.delete(rowId);
    this.known.set(rowId, { id, run, registration });
    for (const [oldest, old] of this.known) {
      if (this.known.size <= MOST_CLICKS) break;
      old.registration.dispose();
      this.known.delete(oldest);
    }
    return { title: run.title, command: id };
  }

  dispose(): void {
    for (const { registration } of this.known.values()) registration.dispose();
  }
}

export class SideBar extends DisposableStore {
  private readonly shown = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeVisibility = this.shown.event;
  private readonly clicks = this.own(new Clicks());
  private readonly views = new Map<
    ViewId,
    { view: vscode.TreeView<Row>; changed: vscode.EventEmitter<undefined>; drawn?: string }
  >();
  /** The ids of rows that have been opened. */
  private readonly opened = new Set<string>();

  constructor(private readonly rowsOf: (view: ViewId) => Promise<Row[]>) {
    super();
    for (const id of VIEWS) {
      const changed = this.own(new vscode.EventEmitter<undefined>());
      const view = vscode.window.createTreeView<Row>(`marginalia.${id}`, {
        treeDataProvider: {
          onDidChangeTreeData: changed.event,
          getTreeItem: (row) =>
            Object.assign(new vscode.TreeItem(''), row, {
              command: row.command && this.clicks.commandFor(row.id!, row.command),
            }),
          getChildren: (row) => this.childrenOf(id, row),
        },
      });
      this.views.set(id, { view, changed });
      this.own(
        view,
        view.onDidChangeVisibility(() => this.shown.fire()),
      );
    }
  }

  get isVisible(): boolean {
    return [...this.views.values()].some(({ view }) => view.visible);
  }

  /** `description` stands beside the view's title, and `message` above its rows. */
  describe(id: ViewId, { description, message }: { description?: string; message?: string }): void {
    const { view } = this.views.get(id)!;
    if (view.description !== description) view.description = description;
    if (view.message !== message) view.message = message;
  }

  /** Renews the views whose rows have changed. A hidden one asks for its rows once it is seen. */
  async refresh(): Promise<void> {
    for (const [id, own] of this.views) {
      const drawn = own.view.visible
        ? this.contentOf(withIds(await this.rowsOf(id), id))
        : undefined;
      if (drawn === undefined || drawn !== own.drawn) own.changed.fire(undefined);
      own.drawn = drawn;
    }
  }

  private async childrenOf(id: ViewId, row: Row | undefined): Promise<Row[]> {
    if (row) this.opened.add(row.id!);
    return withIds(row ? (row.children?.() ?? []) : await this.rowsOf(id), row?.id ?? id);
  }

  private contentOf(rows: readonly Row[]): string {
    const below = ({ id, children }: Row) =>
      this.opened.has(id!) ? this.contentOf(withIds(children?.() ?? [], id!)) : '';
    return rows.map((row) => JSON.stringify(row) + below(row)).join();
  }
}
