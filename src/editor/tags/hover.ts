import * as vscode from 'vscode';
import { type CommandLink, commandLink, hoverMarkdown } from '../../views/hover-markdown';
import { analyse, type Layer } from '../../views/tagged-sentence';
import { reportToken } from '../../views/token-report';
import { rangeOf } from '../documents/document-text';
import type { TokenPlace } from '../documents/tagged-document';
import type { Services } from '../services';

interface HoverTarget {
  document: vscode.TextDocument;
  /** The token under the mouse, in each layer that has one there. */
  places: { layer: Layer; place: TokenPlace }[];
}

/** Adds links to the foot of the hover. Only the commands of such links may be run from it. */
export type HoverLinks = (target: HoverTarget) => (CommandLink & { title: string })[];

function describe({ layer, place }: HoverTarget['places'][number], order: number): string[] {
  const analysis = analyse(place.sentence, layer);
  if (!analysis) return [];
  const { text } = place.sentence.tokens[place.index]!;
  const report = reportToken(analysis, layer, place.index, text);
  return [hoverMarkdown(order === 0 ? text : undefined, layer, report)];
}

/** The hover of a word, which its label shows too. */
export class TagHover implements vscode.HoverProvider {
  constructor(
    private readonly services: Services,
    private readonly linkProviders: readonly HoverLinks[],
  ) {}

  provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
    const found = this.at(document, document.offsetAt(position));
    return found && new vscode.Hover(found.markdown, found.range);
  }

  at(
    document: vscode.TextDocument,
    offset: number,
  ): { markdown: vscode.MarkdownString; range: vscode.Range } | undefined {
    const { tagSwitch, documents, layers } = this.services;
    if (!tagSwitch.isOn(document)) return undefined;
    const places = layers.layers.flatMap((layer) => {
      const place = documents.get(document)?.tokenNear(offset, layer);
      return place ? [{ layer, place }] : [];
    });
    if (!places[0]) return undefined;

    const links = this.linkProviders.flatMap((provide) => provide({ document, places }));
    const footer = links.map((link) => commandLink(link.title, link)).join(' · ');
    const markdown = new vscode.MarkdownString([...places.flatMap(describe), footer].join('\n\n'));
    markdown.supportHtml = true;
    markdown.isTrusted = { enabledCommands: links.map(({ command }) => command) };
    const { start, end } = places[0].place;
    return { markdown, range: rangeOf(document, start, end) };
  }
}
