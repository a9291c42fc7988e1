import * as vscode from 'vscode';
import { type CommandLink, commandLink, hoverMarkdown } from '../../views/hover-markdown';
import { analyse, type Layer } from '../../views/tagged-sentence';
import { reportToken } from '../../views/token-report';
import { rangeOf } from '../documents/document-text';
import type { TokenPlace } from '../documents/tagged-document';
import type { Services } from '../services';

export interface HoverTarget {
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

export function registerHover(
  { tagSwitch, documents, layers }: Services,
  linkProviders: readonly HoverLinks[],
): vscode.Disposable {
  return vscode.languages.registerHoverProvider('*', {
    provideHover(document, position) {
      if (!tagSwitch.isOn(document)) return undefined;
      const places = layers.layers.flatMap((layer) => {
        const place = documents.get(document)?.tokenNear(document.offsetAt(position), layer);
        return place ? [{ layer, place }] : [];
      });
      if (!places[0]) return undefined;

      const links = linkProviders.flatMap((provide) => provide({ document, places }));
      const footer = links.map((link) => commandLink(link.title, link)).join(' · ');
      const contents = [...places.flatMap(describe), footer].map((value) => {
        const markdown = new vscode.MarkdownString(value);
        markdown.supportHtml = true;
        markdown.isTrusted = { enabledCommands: links.map(({ command }) => command) };
        return markdown;
      });
      const { start, end } = places[0].place;
      return new vscode.Hover(contents, rangeOf(document, start, end));
    },
  });
}
