import * as vscode from 'vscode';
import {
  type CommandLink,
  commandLink,
  hoverMarkdown,
  labelsMarkdown,
} from '../../views/hover-markdown';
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

const SET_TAG = 'marginalia.setTag';

function describe({ document, places }: HoverTarget): string[] {
  return places.flatMap(({ layer, place: { sentence, index, start } }, order) => {
    const { text } = sentence.tokens[index]!;
    const heading = order === 0 ? text : undefined;
    const target = { uri: document.uri.toString(), offset: start, layerId: layer.id };
    const pin = sentence.pins?.get(layer.id)?.[index];
    const linkTo = (tag: string) => ({ command: SET_TAG, args: [{ ...target, tag }] });
    // A model that has not learned the confirmed tag yet would show odds that leave it out.
    if (!layer.model || (pin !== undefined && !layer.model.info.tags.includes(pin))) {
      return labelsMarkdown(heading, layer, { pin, linkTo });
    }
    const analysis = analyse(sentence, layer);
    if (!analysis) return [];
    const correcting = layer.tagSet.kind === 'lines' ? undefined : { pin, linkTo };
    return hoverMarkdown(heading, layer, reportToken(analysis, layer, index, text), correcting);
  });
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
    const markdown = new vscode.MarkdownString(
      [...describe({ document, places }), footer].join('\n\n'),
    );
    markdown.supportHtml = true;
    markdown.isTrusted = { enabledCommands: [SET_TAG, ...links.map(({ command }) => command)] };
    const { start, end } = places[0].place;
    return { markdown, range: rangeOf(document, start, end) };
  }
}
