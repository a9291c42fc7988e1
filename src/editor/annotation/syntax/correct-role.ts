import * as vscode from 'vscode';
import { NO_PREDICATE, withArgument, withFrame } from '../../../annotation/editing/syntax';
import { range } from '../../../base/numbers';
import { overlap, type Range } from '../../../base/range';
import { type Frame, PREDICATE_ROLE } from '../../../corpus/sentence';
import { wordsIn } from '../../../document/projection';
import { placeOf } from '../../../document/sentence';
import { quoteWord, quoteWords } from '../../../views/syntax-markdown';
import { roleName, ROLES } from '../../../views/syntax-names';
import { isWritten } from '../../../open-text/sentence-source';
import { hint } from '../../ui/hint';
import { withoutIcons } from '../../ui/plain-text';
import type { Corrector } from '../corrector';
import { pickName } from '../links/pick-name';
import { type ParsedWord, pin, pinsOf, wordAt, wordToCorrect } from './parsed-word';

const NO_ROLE = 'No role';

/** The word and those beside it that hang from it, short of the predicate. */
function phraseOf({ tree: { words }, word }: ParsedWord, predicate: number): Range {
  const below = new Set([word]);
  for (const head of below)
    for (const each of range(words.length))
      if (words[each]!.head === head && each !== predicate) below.add(each);
  const phrase = { start: word, end: word + 1 };
  while (below.has(phrase.start - 1)) phrase.start--;
  while (below.has(phrase.end)) phrase.end++;
  return phrase;
}

async function askRoleset({ sentence, tree, word }: ParsedWord): Promise<Frame | undefined> {
  const own = tree.frames!.find(({ predicate }) => predicate === word);
  const typed = await vscode.window.showInputBox({
    title: withoutIcons(`Roleset of ${quoteWord(sentence, word)}`),
    prompt: 'Leave it empty if the word is no predicate.',
    value: own?.roleset ?? `${tree.words[word]!.lemma ?? ''}.01`,
  });
  if (typed === undefined) return undefined;
  const roleset = typed.trim().replace(/\s+/g, '_');
  if (!roleset) return { predicate: word, roleset: NO_PREDICATE, arguments: [] };
  const alone = [{ start: word, end: word + 1, type: PREDICATE_ROLE }];
  return { predicate: word, roleset, arguments: own?.arguments ?? alone };
}

async function askRole({ sentence }: ParsedWord, frame: Frame, words: Range) {
  const present = frame.arguments.filter((each) => overlap(each, words)).map(({ type }) => type);
  const roles = [...new Set([...present, ...ROLES.keys()])].filter(
    (role) => role !== PREDICATE_ROLE,
  );
  const role = await pickName(
    `Role of ${quoteWords(sentence, words)} for ${quoteWord(sentence, frame.predicate)}`,
    'Pick the role. It confirms the predicate’s other arguments too.',
    [...roles.map((name) => ({ name, description: roleName(name) })), { name: NO_ROLE }],
  );
  return role && withArgument(frame, words, role === NO_ROLE ? undefined : role);
}

/**
 * Gives words a semantic role. The words are the selection, or else the argument or the phrase at
 * the cursor. A place may have the offset of a `predicate`.
 */
export const correctRole = (corrector: Corrector, place: unknown): Promise<void> =>
  corrector.at(place, async (selections) => {
    const parsed = await wordToCorrect(corrector, selections);
    if (!parsed) return undefined;
    const { sentence, tree, word } = parsed;
    if (!tree.frames) return () => hint('Semantic roles need the model en-roles.');
    if (isWritten(sentence)) return () => hint('This file has no place for semantic roles.');
    const { selection } = selections;
    const places = sentence.tokens.map((token) => placeOf(sentence, token));
    const selected = selection.start < selection.end ? wordsIn(places, selection) : undefined;
    const offers = tree.frames.flatMap((frame) => {
      const around = frame.arguments.find(({ start, end }) => start <= word && word < end);
      const words = selected ?? around ?? phraseOf(parsed, frame.predicate);
      if (words.start <= frame.predicate && frame.predicate < words.end) return [];
      const label = `Role of ${quoteWords(sentence, words)} for ${quoteWord(sentence, frame.predicate)}`;
      return {
        label: withoutIcons(label),
        description: around?.type,
        frame,
        ask: () => askRole(parsed, frame, { start: words.start, end: words.end }),
      };
    });
    const roleset = {
      label: withoutIcons(`Roleset of ${quoteWord(sentence, word)}`),
      ask: () => askRoleset(parsed),
    };
    const { predicate } = (place ?? {}) as { predicate?: number };
    const meant =
      predicate === undefined
        ? undefined
        : wordAt(sentence, { start: predicate, end: predicate + 1 });
    const offer =
      meant === undefined && offers.length > 0
        ? await vscode.window.showQuickPick([...offers, roleset], { title: 'Correct Role' })
        : (offers.find(({ frame }) => frame.predicate === meant) ?? roleset);
    const frame = await offer?.ask();
    if (!frame) return undefined;
    const title = `the roles of ${quoteWord(sentence, frame.predicate)}`;
    return () => pin(corrector, parsed, title, withFrame(pinsOf(parsed), frame));
  });
