import * as vscode from 'vscode';
import { withArc, withLemma } from '../../../annotation/editing/syntax';
import { range } from '../../../base/numbers';
import type { Range } from '../../../base/range';
import { UNTAGGED } from '../../../corpus/sentence';
import { headIdOf } from '../../../corpus/treebank';
import { formatPercent } from '../../../views/percent';
import { describeArc, quoteWord } from '../../../views/syntax-markdown';
import { relationName, RELATIONS } from '../../../views/syntax-names';
import { isWritten } from '../../../open-text/sentence-source';
import { withoutIcons } from '../../ui/plain-text';
import type { Corrector } from '../corrector';
import { pickName } from '../links/pick-name';
import { type ParsedWord, pin, pinsOf, wordAt, wordToCorrect, writeCells } from './parsed-word';

interface Offer extends vscode.QuickPickItem {
  head?: number;
  deprel?: string;
}

const heading = (label: string) => ({ label, kind: vscode.QuickPickItemKind.Separator });

/**
 * The heads to offer for a word. The model's arcs come first, each with its relation. Any other
 * head needs a second question.
 */
function offersFor({ sentence, tree, word }: ParsedWord): Offer[] {
  const own = tree.words[word]!;
  const others = range(tree.words.length).sort((a, b) => Math.abs(a - word) - Math.abs(b - word));
  const contextOf = (head: number) =>
    sentence.tokens.slice(Math.max(0, head - 2), head + 3).map(({ text }) => text);
  return [
    ...[...(own.head === undefined ? [] : [own]), ...own.rivals].map(({ head, deprel, p }) => ({
      label: withoutIcons(describeArc(sentence, word, { head, deprel })),
      description: withoutIcons(
        [deprel, p !== undefined && formatPercent(p)].filter(Boolean).join(' '),
      ),
      head,
      deprel,
    })),
    heading('another head or relation'),
    ...others.slice(1).map((head) => ({
      label: withoutIcons(quoteWord(sentence, head)),
      description: withoutIcons(contextOf(head).join(' ')),
      head,
    })),
    { label: 'None: it is the root', head: word, deprel: 'root' },
  ];
}

function pickRelation({ sentence, tree, word }: ParsedWord, head: number) {
  const own = tree.words[word]!;
  const likely = [...own.rivals.filter((each) => each.head === head), own, ...tree.words];
  const used = likely.flatMap(({ deprel }) => (deprel && deprel !== 'root' ? deprel : []));
  return pickName(
    `${quoteWord(sentence, word)} depends on ${quoteWord(sentence, head)}`,
    'Pick the relation, or type another',
    [...new Set([...used, ...RELATIONS.keys()])].map((name) => ({
      name,
      description: relationName(name),
    })),
  );
}

/** Changes a word's head. A place may have `head`, the offsets of that word. */
export const correctHead = (corrector: Corrector, place: unknown): Promise<void> =>
  corrector.at(place, async (selections) => {
    const parsed = await wordToCorrect(corrector, selections);
    if (!parsed) return undefined;
    const { sentence, word } = parsed;
    const { head: pointed = selections.others?.[0] } = (place ?? {}) as { head?: Range };
    const title = `Head of ${quoteWord(sentence, word)}`;
    const isWithin =
      pointed &&
      pointed.start <= sentence.offset + sentence.tokens.at(-1)!.end &&
      wordAt(sentence, pointed) >= 0;
    const offer: Pick<Offer, 'head' | 'deprel'> | undefined = isWithin
      ? { head: wordAt(sentence, pointed) }
      : await vscode.window.showQuickPick(offersFor(parsed), { title: withoutIcons(title) });
    if (offer?.head === undefined) return undefined;
    const { head } = offer;
    const deprel = offer.deprel ?? (head === word ? 'root' : await pickRelation(parsed, head));
    if (!deprel) return undefined;
    if (isWritten(sentence))
      return () => writeCells(parsed, { head: String(headIdOf(word, head)), deprel });
    const pins = withArc(pinsOf(parsed), sentence.tokens.length, { word, head, deprel });
    return () => pin(corrector, parsed, `the head of ${quoteWord(sentence, word)}`, pins);
  });

export const correctLemma = (corrector: Corrector, place: unknown): Promise<void> =>
  corrector.at(place, async (selections) => {
    const parsed = await wordToCorrect(corrector, selections);
    if (!parsed) return undefined;
    const { sentence, tree, word } = parsed;
    const typed = await vscode.window.showInputBox({
      title: withoutIcons(`Lemma of ${quoteWord(sentence, word)}`),
      prompt: 'Leave it empty to have the model’s again.',
      value: tree.words[word]!.lemma,
    });
    const lemma = typed?.trim().replace(/\s+/g, ' ').normalize();
    if (lemma === undefined) return undefined;
    if (isWritten(sentence)) return () => writeCells(parsed, { lemma: lemma || UNTAGGED });
    const pins = withLemma(pinsOf(parsed), word, lemma);
    return () => pin(corrector, parsed, `the lemma of ${quoteWord(sentence, word)}`, pins);
  });
