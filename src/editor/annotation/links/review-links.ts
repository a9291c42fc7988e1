// Lists the suggested links of the sentence at the cursor, to confirm several at once.
import * as vscode from 'vscode';
import { linking } from '../../../annotation/editing/links';
import { amount } from '../../../base/amount';
import { LEAST_SUGGESTED } from '../../../suggest/links';
import { formatPercent } from '../../../views/percent';
import { hint } from '../../ui/hint';
import { withoutIcons } from '../../ui/plain-text';
import type { Corrector } from '../corrector';
import { applyAt, nameOf, surroundingsOf } from './spans';
import { suggestedLinks } from './suggestions';

export const reviewLinks = (corrector: Corrector): Promise<void> =>
  corrector.at(undefined, async ({ document, selection }) => {
    const { services } = corrector;
    if (!(await corrector.prepare(document))) return undefined;
    const all = surroundingsOf(services, document, selection);
    const around = all.find(({ layer }) => layer.id === corrector.layerId) ?? all[0];
    const links = around
      ? await suggestedLinks(services, around, around.origin + selection.start)
      : [];
    if (!around || links.length === 0)
      return () =>
        hint(
          'No links are suggested here. That takes confirmed spans, and three accepted sentences with links.',
        );
    const items = links.map((link) => ({
      label: withoutIcons(
        `${link.label}: ${nameOf(around, link.from)} → ${nameOf(around, link.to)}`,
      ),
      description: formatPercent(link.p),
      picked: link.p >= LEAST_SUGGESTED.ticked,
      link,
    }));
    const picked = await vscode.window.showQuickPick(items, {
      title: 'Review Links',
      placeHolder: 'Tick the links that are right',
      canPickMany: true,
    });
    if (!picked?.[0]) return undefined;
    const put = picked.flatMap(
      ({ link }) =>
        linking(services.project.newId(), link.label, link.from.row.id, link.to.row.id).put!,
    );
    return () =>
      applyAt(corrector, around, picked[0]!.link.from, amount(put.length, 'link'), { put });
  });
