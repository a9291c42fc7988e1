import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import type { FieldName } from '../../corpus/sentence';
import { escapeMarkdown, hoverMarkdown } from '../../views/hover-markdown';
import { rangeOf } from '../documents/document-text';
import { plainSentence } from '../../workers/sent';
import { unlessCancelled } from '../ui/cancellation';
import type { CorpusFile, CorpusFiles } from './corpus-files';
import type { CorpusToken } from '../../open-text/corpus/source';
import { tagCellAt } from '../../open-text/corpus/tag-cell';
import { countsIn, tagSetOf, tokenOfCell } from '../../open-text/corpus/tag-offers';

/** The token whose word or tag is at the position. */
function tokenAt({ source }: CorpusFile, document: vscode.TextDocument, at: vscode.Position) {
  const part = source.partAt(at.line);
  const offset = part.starts[0]!;
  const cell = tagCellAt(source.layout, document.lineAt(at).text, at.character);
  if (cell) {
    const found = tokenOfCell(source, part, at.line - part.firstLine, cell);
    const range = new vscode.Range(at.line, cell.start, at.line, cell.end);
    return found && { ...found, offset, range, column: cell.column, onWord: false };
  }
  const inPart = document.offsetAt(at) - offset;
  const isThere = ({ start, end }: CorpusToken) => start <= inPart && inPart <= end;
  const tokens = source.tokensOf(part).find((sentence) => sentence.some(isThere));
  if (!tokens) return undefined;
  const index = tokens.findIndex(isThere);
  const range = rangeOf(document, offset + tokens[index]!.start, offset + tokens[index]!.end);
  return { tokens, index, offset, range, column: source.layout.column, onWord: true };
}

function aboutTag(
  { source, survey }: CorpusFile,
  column: FieldName,
  tag: string | undefined,
): string {
  if (tag === undefined) return 'Untagged in this file';
  const counts = countsIn(source.layout, column, survey?.tags);
  const name = tagSetOf(counts).nameOf(tag);
  const count = counts === survey?.tags ? counts.get(tag) : undefined;
  const meaning = name === undefined ? '' : `: ${escapeMarkdown(name)}`;
  return `Tagged **${escapeMarkdown(tag)}**${meaning}${count ? ` · ${amount(count, 'time')} in this file` : ''}`;
}

/** What a word is tagged in the file, and what the models make of it, with tags on or off. */
export function corpusHover(files: CorpusFiles): vscode.HoverProvider {
  const { engine, layers, tagSwitch } = files.services;
  return {
    async provideHover(document, position, token) {
      await layers.load();
      const file = files.get(document);
      const found = file && tokenAt(file, document, position);
      if (!found) return undefined;
      const { tokens, index, offset, column, onWord } = found;
      const { layout } = file.source;
      const { start } = tokens[index]!;
      const [sentence] = file.source.sentencesIn(offset + start, offset + start);
      // With tags on, a word has the models' hover already.
      const shown = layers
        .of(document)
        .filter(({ tagSet }) =>
          onWord
            ? !tagSwitch.isOn(document) && tagSet.kind !== 'lines'
            : layout.columnOf(tagSet) === column,
        );
      const own = aboutTag(file, column, layout.tagsIn(column, tokens)[index]);
      const input = sentence && { sentence: plainSentence(sentence), index };
      const opinions = await unlessCancelled(token, (signal) =>
        Promise.all(
          shown.map(async (layer) => {
            const report = input && (await engine.ask('report', [layer], input, { signal }));
            return report ? hoverMarkdown(undefined, layer, report) : [];
          }),
        ),
      );
      if (!opinions) return undefined;
      const markdown = new vscode.MarkdownString([own, ...opinions.flat()].join('\n\n'));
      markdown.supportHtml = true;
      return new vscode.Hover(markdown, found.range);
    },
  };
}
