import * as vscode from 'vscode';
import { slashTag } from '../../corpus/formats/slash';
import { isSlashed } from '../../corpus/parts';
import { formatPercent } from '../../views/percent';
import { withoutIcons } from '../ui/plain-text';
import type { CorpusFiles } from './corpus-files';
import { tagCellAt } from '../../open-text/corpus/tag-cell';
import { countsIn, offersFor } from '../../open-text/corpus/tag-offers';

export const TRIGGERS = ['/', '_', '\t', ' ', '='];

export function tagCompletion(files: CorpusFiles): vscode.CompletionItemProvider {
  const { engine, layers } = files.services;
  return {
    async provideCompletionItems(document, { line, character }) {
      const file = files.get(document);
      if (!file) return undefined;
      const { layout } = file.source;
      const { text } = document.lineAt(line);
      const cell = text.startsWith('# ') ? undefined : tagCellAt(layout, text, character);
      if (!cell) return undefined;
      await layers.load();

      // What is being typed has been counted as a tag too.
      const counts = new Map(countsIn(layout, cell.column, file.survey?.tags));
      const typed = text.slice(cell.start, cell.end);
      if (counts.get(typed) === 1) counts.delete(typed);
      const offers = await offersFor(
        file.source,
        line,
        cell,
        counts,
        layers.chosenFor(document.uri),
        engine,
      );
      const range = new vscode.Range(line, cell.start, line, cell.end);
      const { detected } = layout;
      return offers.map(({ tag, name, p }, rank) => {
        const label = {
          label: withoutIcons(tag),
          detail: name && `  ${name}`,
          description: p === undefined ? undefined : formatPercent(p),
        };
        const item = new vscode.CompletionItem(label, vscode.CompletionItemKind.EnumMember);
        item.insertText = isSlashed(detected) ? slashTag(tag, detected.separator!) : tag;
        // Asked for on a finished tag, the list is to show the others too.
        item.filterText = counts.has(typed) || typed === '_' ? `${typed} ${tag}` : tag;
        item.sortText = String(rank).padStart(5, '0');
        item.range = range;
        return item;
      });
    },
  };
}
