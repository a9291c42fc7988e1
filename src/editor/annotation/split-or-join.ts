import * as vscode from 'vscode';
import type { Cut } from '../../annotation/anchoring/recut';
import {
  joinWithPrevious,
  joinWords,
  splitSentence,
  splitWord,
} from '../../annotation/editing/cuts';
import type { Range } from '../../base/range';
import { extentOf } from '../../document/sentence';
import { corpusSourceOf } from '../corpus';
import { textOf } from '../documents/document-text';
import { withoutIcons } from '../ui/plain-text';
import type { Selections, Corrector } from './corrector';
import { hint } from '../ui/hint';
import { quoted } from '../../views/quoted';
import { pickAndRun, type Target, targetOf } from './target';

/** How far the next sentence of a paragraph may be, past markup and indentation. */
const NEIGHBOUR_REACH = 200;

interface Offer {
  label: string;
  description: string;
  cuts: Cut[];
  /** A neighbouring sentence that the cut changes too. */
  other?: Range;
}

function splitsOf({ document, sentence, index, start, end, selection }: Target): Offer[] {
  const word = textOf(document).slice(start, end);
  const inside = [selection.start, selection.end].filter((at) => at > start && at < end);
  const spaces = [...word.matchAll(/\s+/g)].map((space) => start + space.index);
  return [...new Set(inside.length > 0 ? inside : spaces)].map((at) => {
    const [left, right] = [word.slice(0, at - start).trimEnd(), word.slice(at - start).trimStart()];
    return {
      label: 'Split word',
      description: `“${left}” | “${right}”`,
      cuts: splitWord(sentence, index, [start + left.length, end - right.length]),
    };
  });
}

function joinsOf(target: Target): Offer[] {
  const { document, sentence, index, selected } = target;
  const ranges: [string, Range][] =
    selected && selected.end - selected.start > 1
      ? [['Join selected words', selected]]
      : [
          ['Join with next word', { start: index, end: index + 2 }],
          ['Join with previous word', { start: index - 1, end: index + 1 }],
        ];
  return ranges.flatMap(([label, range]) => {
    if (range.start < 0 || range.end > sentence.tokens.length) return [];
    const tokens = sentence.tokens.slice(range.start, range.end);
    const { start, end } = extentOf({ ...sentence, tokens });
    const written = textOf(document).slice(start, end).replace(/\s+/g, ' ');
    const spelled = tokens.map(({ text }) => text).join('');
    // Markup between the words would become part of the token.
    if (
      tokens.some(({ hidden }) => hidden) ||
      written.replaceAll(' ', '') !== spelled.replaceAll(' ', '')
    )
      return [];
    return {
      label,
      description: `“${written}”`,
      cuts: joinWords(sentence, range),
    };
  });
}

function sentenceCutsOf(corrector: Corrector, target: Target): Offer[] {
  const { document, sentence, index } = target;
  const { start, end } = extentOf(sentence);
  const around = corrector.services.documents
    .get(document)!
    .sentencesIn(
      Math.max(0, start - NEIGHBOUR_REACH),
      end + NEIGHBOUR_REACH,
      corrector.layersOf(document)[0],
    )
    .filter(({ offset }) => offset === sentence.offset);
  const at = around.findIndex((each) => extentOf(each).start === start);
  const opening = (each: typeof sentence, from = 0) =>
    quoted({ sentence: each }, { start: from, end: each.tokens.length });
  const offers: Offer[] = [];
  const [previous, next] = [around[at - 1], around[at + 1]];
  if (index > 0)
    offers.push({
      label: 'Start a sentence here',
      description: opening(sentence, index),
      cuts: splitSentence(sentence, index),
    });
  if (next)
    offers.push({
      label: 'Join with next sentence',
      description: opening(next),
      cuts: joinWithPrevious(next),
      other: extentOf(next),
    });
  if (previous)
    offers.push({
      label: 'Join with previous sentence',
      description: opening(previous),
      cuts: joinWithPrevious(sentence),
      other: extentOf(previous),
    });
  return offers;
}

async function offerCuts(corrector: Corrector, selections: Selections): Promise<void> {
  const target = await targetOf(corrector, selections);
  if (!target) return;
  const { document, sentence } = target;
  if (corpusSourceOf(document)) return hint('In a corpus file, edit the text to split or join.');
  const offers = [...splitsOf(target), ...joinsOf(target), ...sentenceCutsOf(corrector, target)];
  if (offers.length === 0) return hint('To split a word, put the cursor inside it.');
  const items = offers.map(({ label, description, cuts, other = extentOf(sentence) }) => ({
    label,
    description: withoutIcons(description),
    run() {
      const { start, end } = extentOf(sentence);
      corrector.cut(document, label.toLowerCase(), cuts, {
        start: Math.min(start, other.start),
        end: Math.max(end, other.end),
      });
    },
  }));
  const options = { title: 'Split or Join', placeHolder: 'Changes the tokens, never the text' };
  await pickAndRun(document, () => vscode.window.showQuickPick(items, options));
}

/** Offers the cuts that make sense at the cursor, each with what it would give. */
export const splitOrJoin = (corrector: Corrector): Promise<void> =>
  corrector.at(undefined, (selections) => offerCuts(corrector, selections).then(() => undefined));
