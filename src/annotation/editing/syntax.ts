// Corrections of a sentence's tree, lemmas and semantic roles, each as the pins that it then has.
import { cycleIn } from '../../base/cycles';
import { hullOf, overlap, type Range } from '../../base/range';
import type { Frame, WordSyntax } from '../../corpus/sentence';
import { type PlacedSentence, placeOf, type SyntaxPin } from '../../document/sentence';
import type { Excerpt } from '../anchoring/annotated-text';
import type { Changes } from '../anchoring/rewrite';
import { syntaxPinOf } from '../anchoring/other-layers';
import type { NewId } from '../store/ids';
import { ChangeList } from './changes';

/** The roleset of a word that is confirmed to be no predicate. */
export const NO_PREDICATE = '-';

const one = (word: number): Range => ({ start: word, end: word + 1 });
const isOf =
  (word: number, ...layers: SyntaxPin['layer'][]) =>
  (pin: SyntaxPin) =>
    layers.includes(pin.layer) && pin.at[0]!.start === word;

export function pinnedWords(pins: readonly SyntaxPin[], length: number): WordSyntax[] {
  const words = Array.from({ length }, (): WordSyntax => ({}));
  for (const { layer, label, at } of pins) {
    const word = words[at[0]!.start]!;
    if (layer === 'lemma') word.lemma = label;
    if (layer === 'deprel') Object.assign(word, { deprel: label, head: at.at(-1)!.start });
  }
  return words;
}

/** The predicates that are confirmed. A confirmed predicate has just the arguments that are pinned. */
export const pinnedFrames = (pins: readonly SyntaxPin[]): Frame[] =>
  pins
    .filter(({ layer }) => layer === 'roleset')
    .map(({ label, at }) => ({
      predicate: at[0]!.start,
      roleset: label,
      arguments: pins
        .filter(isOf(at[0]!.start, 'role'))
        .map((pin) => ({ ...pin.at.at(-1)!, type: pin.label }))
        .sort((a, b) => a.start - b.start),
    }));

export const withLemma = (pins: readonly SyntaxPin[], word: number, lemma: string): SyntaxPin[] => [
  ...pins.filter((pin) => !isOf(word, 'lemma')(pin)),
  ...(lemma ? [{ layer: 'lemma' as const, label: lemma, at: [one(word)] }] : []),
];

/** An earlier arc gives way if no tree can have both: another root, or the new head's own in a cycle. */
export function withArc(
  pins: readonly SyntaxPin[],
  length: number,
  { word, head, deprel }: { word: number; head: number; deprel: string },
): SyntaxPin[] {
  const isRoot = ({ layer, at }: SyntaxPin) => layer === 'deprel' && at.length === 1;
  const others = pins.filter(
    (pin) => !isOf(word, 'deprel')(pin) && !(head === word && isRoot(pin)),
  );
  const heads = pinnedWords(others, length).map((own, at) => (at === word ? head : own.head));
  const kept = cycleIn(heads) ? others.filter((pin) => !isOf(head, 'deprel')(pin)) : others;
  return [...kept, { layer: 'deprel', label: deprel, at: [...new Set([word, head])].map(one) }];
}

export function withFrame(pins: readonly SyntaxPin[], frame: Frame): SyntaxPin[] {
  const word = one(frame.predicate);
  return [
    ...pins.filter((pin) => !isOf(frame.predicate, 'roleset', 'role')(pin)),
    { layer: 'roleset', label: frame.roleset, at: [word] },
    ...frame.arguments.map(({ start, end, type }): SyntaxPin => ({
      layer: 'role',
      label: type,
      at: start === word.start && end === word.end ? [word] : [word, { start, end }],
    })),
  ];
}

/** The arguments that it overlaps go, and so does another with the same numbered role. */
export function withArgument(frame: Frame, words: Range, role: string | undefined): Frame {
  const repeats = (type: string) => type === role && /^ARG\d$/.test(type);
  const kept = frame.arguments.filter((each) => !overlap(each, words) && !repeats(each.type));
  return { ...frame, arguments: role ? [...kept, { ...words, type: role }] : kept };
}

/** The changes after which the sentence has just these pins. */
export function changesForSyntax(
  excerpt: Excerpt,
  sentence: PlacedSentence,
  pins: readonly SyntaxPin[],
  newId: NewId,
): Changes {
  const words = sentence.tokens.map((token) => placeOf(sentence, token));
  const keyOf = ({ layer, label, at }: SyntaxPin) =>
    JSON.stringify([layer, label, at.map(({ start, end }) => [start, end])]);
  const wanted = new Map(pins.map((pin) => [keyOf(pin), pin]));
  const list = new ChangeList(excerpt, newId);
  for (const old of excerpt.all) {
    const pin = syntaxPinOf(words, old);
    if (pin && !wanted.delete(keyOf(pin))) list.remove(old);
  }
  for (const { layer, label, at } of wanted.values()) {
    const kind = layer === 'lemma' || layer === 'roleset' ? 'tag' : 'span';
    list.add(
      { kind, layer, label },
      at.map(({ start, end }) => hullOf(words.slice(start, end))),
    );
  }
  return list.changes;
}
