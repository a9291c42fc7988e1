// Asks which two annotations to compare.
import * as vscode from 'vscode';
import { summaryOf } from '../../../annotation/store/summary';
import { amount } from '../../../base/amount';
import { disputesOf } from '../../../views/disputes';
import { runWithProgress } from '../../ui/run-with-progress';
import { reportProblems, runQuietly } from '../../training/corpus-jobs';
import { withoutIcons } from '../../ui/plain-text';
import { baseName } from '../../ui/workspace-files';
import type { Corrector } from '../corrector';
import { requireFolder } from '../preconditions';
import type { TagSet } from '../../../project/tag-set';
import { showComparison } from './comparison-panel';
import { savedRoot } from './import-export';

const TITLE = 'Compare Annotations';

interface Side {
  /** A file, or REVISION:PATH. */
  path: string;
  name: string;
  /** The tag set that it is, or is a revision of. */
  file?: TagSet;
}

interface Choice extends vscode.QuickPickItem {
  side?: Side;
  /** A tag set whose own disputes are shown, in place of a comparison. */
  within?: TagSet;
}

const icon = (id: string) => new vscode.ThemeIcon(id);

/** The versions that a merge or an import has left in one tag set. */
export function showDisagreements(corrector: Corrector, layerId: string): void {
  const file = corrector.services.project.tagSetOf(layerId);
  if (!file?.store) return;
  showComparison(
    corrector,
    `Disagreements in ${file.name}`,
    disputesOf(file.store, corrector.services.project.newId),
    [file],
  );
}

async function choicesOf({ services }: Corrector, root: string, first?: Side): Promise<Choice[]> {
  const files = services.project.tagSets.filter(({ store }) => store);
  const own = files.map((file) => ({
    label: withoutIcons(file.name),
    description: 'tag set',
    iconPath: icon('tag'),
    side: { path: services.workspace.uriOf(file.path).fsPath, name: file.name, file },
  }));
  const disputed = files.flatMap((file) => {
    const { length } = summaryOf(file.store!).disputed;
    const label = withoutIcons(`Disagreements in ${file.name}`);
    return length > 0 && !first
      ? {
          label,
          description: amount(length, 'sentence'),
          iconPath: icon('git-merge'),
          within: file,
        }
      : [];
  });
  const file = first?.file ?? (files.length === 1 ? files[0] : undefined);
  const path = file?.path;
  const revisions = (
    path ? await runQuietly(services.jobs, 'revisionsOf', { folder: root, path }) : []
  ).map(({ revision, about }) => ({
    label: withoutIcons(revision),
    description: withoutIcons(about),
    iconPath: icon(/^[\da-f]{7,}$/.test(revision) ? 'git-commit' : 'git-branch'),
    side: { path: `${revision}:${path!}`, name: revision, file },
  }));
  const browse = {
    label: 'Choose a File…',
    description: 'a store or a corpus',
    iconPath: icon('folder-opened'),
    alwaysShow: true,
  };
  return [
    ...disputed,
    ...[...own, ...revisions].filter(({ side }) => side.path !== first?.path),
    browse,
  ];
}

async function ask(corrector: Corrector, root: string, first?: Side): Promise<Choice | undefined> {
  const placeHolder = first ? `Compare ${first.name} with what?` : 'Which annotations?';
  const picked = await vscode.window.showQuickPick(choicesOf(corrector, root, first), {
    title: TITLE,
    placeHolder,
    ignoreFocusOut: true,
  });
  if (!picked || (picked.side ?? picked.within)) return picked;
  const [uri] =
    (await vscode.window.showOpenDialog({ title: TITLE, defaultUri: vscode.Uri.file(root) })) ?? [];
  const file = corrector.services.project.tagSets.find(
    (each) => uri && each.path === corrector.services.workspace.pathOf(uri),
  );
  return uri && { ...picked, side: { path: uri.fsPath, name: baseName(uri), file } };
}

export async function compareAnnotations(corrector: Corrector): Promise<void> {
  const { services } = corrector;
  if (!(await requireFolder(services))) return;
  const root = await savedRoot(services, TITLE);
  const { side: first, within } = (await ask(corrector, root)) ?? {};
  if (within) return showDisagreements(corrector, within.id);
  const second = first && (await ask(corrector, root, first))?.side;
  if (!second) return;
  const sides = [first, second].map(({ path, name }) => ({
    path,
    name: first.name === second.name ? vscode.workspace.asRelativePath(path) : name,
  }));
  const comparison = await runWithProgress(services.jobs, 'Comparing annotations', 'compareSides', {
    root,
    sides,
  });
  if (!comparison) return;
  reportProblems(services.messages, { problems: comparison.problems, skipped: 0 });
  const named = [first, second].flatMap(({ file }) => file ?? []);
  const inUse = services.project.tagSetOf(corrector.mainLayer?.id ?? '');
  showComparison(corrector, `${sides[0]!.name} and ${sides[1]!.name}`, comparison, [
    ...new Set(named.length > 0 ? named : inUse && [inUse]),
  ]);
}
