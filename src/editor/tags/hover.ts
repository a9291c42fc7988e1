import * as vscode from 'vscode';
import { openGuessesOf, tagAt } from '../../suggest/guesses';
import { contractionsIn } from '../../text/shares';
import {
  type CommandLink,
  commandLink,
  guessMarkdown,
  guidelineMarkdown,
  hoverMarkdown,
  labelsMarkdown,
} from '../../views/hover-markdown';
import { rangeOf } from '../documents/document-text';
import {
  placeOfWord,
  pointerTo,
  type TaggedDocument,
  type TokenPlace,
} from '../../open-text/tagged-document';
import type { HostLayer } from '../../open-text/host-layer';
import type { Services } from '../services';
import { unlessCancelled } from '../ui/cancellation';

interface HoverTarget {
  document: vscode.TextDocument;
  /** The token under the mouse, in each layer that has one there. */
  places: { layer: HostLayer; place: TokenPlace }[];
}

/** Adds links to the foot of the hover. Only the commands of such links may be run from it. */
export type HoverLinks = (target: HoverTarget) => (CommandLink & { title: string })[];

/** Adds paragraphs beside the tags' odds, and names the commands that they link to. */
export type HoverSection = (
  document: vscode.TextDocument,
  offset: number,
) => Promise<{ parts: string[]; commands: string[] }>;

const SET_TAG = 'marginalia.setTag';

/** The word at a place; or all the words of its contraction, each named with that. */
function wordsAt({ sentence, index }: TokenPlace): { place: TokenPlace; name: string }[] {
  const { tokens } = sentence;
  const run = contractionsIn(tokens).find(({ start, end }) => start <= index && index < end);
  const first = run?.start ?? index;
  return tokens.slice(first, run?.end ?? index + 1).map(({ text }, at) => ({
    place: placeOfWord(sentence, first + at),
    name: run ? `${text} (in ${tokens[first]!.multiword!.text})` : text,
  }));
}

/** The hover of a word, which its label shows too. */
export class TagHover implements vscode.HoverProvider {
  constructor(
    private readonly services: Services,
    private readonly linkProviders: readonly HoverLinks[],
    private readonly sections: Record<'above' | 'below', HoverSection>,
  ) {}

  async provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    const found = await this.at(document, document.offsetAt(position), token);
    return found && new vscode.Hover(found.markdown, found.range);
  }

  async at(
    document: vscode.TextDocument,
    offset: number,
    token: vscode.CancellationToken,
  ): Promise<{ markdown: vscode.MarkdownString; range: vscode.Range } | undefined> {
    const { tagSwitch, documents, layers } = this.services;
    const tagged = tagSwitch.isOn(document) && documents.get(document);
    if (!tagged) return undefined;
    const places = layers.of(document).flatMap((layer) => {
      const place = tagged.tokenNear(offset, layer);
      return place ? [{ layer, place }] : [];
    });
    if (!places[0]) return undefined;

    const words = wordsAt(places[0].place);
    const range = rangeOf(document, words[0]!.place.start, words.at(-1)!.place.end);
    const target = { document, places };
    const parts = await unlessCancelled(token, (signal) => this.describe(target, tagged, signal));
    if (!parts) return undefined;
    const links = this.linkProviders.flatMap((provide) => provide(target));
    const footer = links.map((link) => commandLink(link.title, link)).join(' · ');
    const [above, below] = await Promise.all([
      this.sections.above(document, offset),
      this.sections.below(document, offset),
    ]);
    const markdown = new vscode.MarkdownString(
      [...above.parts, ...parts.flat(), footer, ...below.parts].join('\n\n'),
    );
    markdown.supportHtml = true;
    markdown.isTrusted = {
      enabledCommands: [
        SET_TAG,
        ...above.commands,
        ...below.commands,
        ...links.map(({ command }) => command),
      ],
    };
    return { markdown, range };
  }

  private describe({ document, places }: HoverTarget, tagged: TaggedDocument, signal: AbortSignal) {
    const sections = places
      .flatMap(({ layer, place }, order) =>
        wordsAt(place).map(({ place, name }, turn) => ({
          layer,
          place,
          turn,
          heading: order === 0 ? name : undefined,
        })),
      )
      .sort((a, b) => a.turn - b.turn);
    const parts = sections.map(async ({ layer, place, heading }) => {
      const { sentence, index } = place;
      const target = { uri: document.uri.toString(), ...pointerTo(place), layerId: layer.id };
      const pin = sentence.pins?.get(layer.id)?.[index];
      const linkTo = (tag: string) => ({
        command: SET_TAG,
        args: [{ ...target, tag, toggles: tag === pin || undefined }],
      });
      const shown =
        layer.descriptions?.size || layer.terms
          ? (await tagged.tagging(sentence, layer)).tags[index]
          : undefined;
      const guess = openGuessesOf(sentence, layer.id).find(
        ({ start, end }) => start <= index && index < end,
      );
      const isSpans = layer.tagSet.kind === 'spans';
      const guideline = [
        ...(guess ? [guessMarkdown(guess, linkTo(tagAt(guess, index, isSpans)))] : []),
        ...guidelineMarkdown(layer, layer.descriptions, shown),
      ];
      // A model that has not learned the confirmed tag yet would show odds that leave it out.
      if (!layer.model || (pin !== undefined && !layer.model.info.tags.includes(pin))) {
        return [
          labelsMarkdown(heading, layer, { pin, linkTo }, guess ? undefined : shown),
          ...guideline,
        ];
      }
      const input = { ...tagged.sent(sentence, layer), index };
      const report = await this.services.engine.ask('report', [layer], input, { signal });
      const correcting = layer.tagSet.kind === 'lines' ? undefined : { pin, linkTo };
      return report ? [hoverMarkdown(heading, layer, report, correcting), ...guideline] : [];
    });
    return Promise.all(parts);
  }
}
