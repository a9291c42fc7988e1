import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Graph } from '../../views/inspector/graph';
import { type ReadingPage, type GlossedWord, wordsIn } from '../../views/inspector/reading';
import { GraphView } from './graph-view';
import { type PaneProps, useReveal } from './pane';
import { keyOf, ReadingText } from './reading-text';

interface Props extends PaneProps {
  passage: ReadingPage;
  doubtBelow: number;
  /** Graphs that are drawn in place of the words with their tags. */
  graphs?: Graph[];
}

const elementOf = (word: GlossedWord) =>
  document.querySelector<HTMLElement>(`.column[data-word="${keyOf(word)}"]`);

/** The word in the next line of the screen, up or down, that is nearest to this one. */
function inNextLine(words: readonly GlossedWord[], from: GlossedWord, step: 1 | -1) {
  const boxOf = (word: GlossedWord) => elementOf(word)!.getBoundingClientRect();
  const here = boxOf(from);
  let best: { word: GlossedWord; top: number; distance: number } | undefined;
  for (let at = words.indexOf(from) + step; words[at]; at += step) {
    const { top, left, right } = boxOf(words[at]!);
    if (Math.abs(top - here.top) < here.height / 2) continue;
    if (best && Math.abs(top - best.top) > here.height / 2) break;
    const distance = Math.abs(left + right - here.left - here.right);
    if (!best || distance < best.distance) best = { word: words[at]!, top, distance };
  }
  return best?.word;
}

/** The text, in which the mouse and the keys choose words and correct their tags. */
export function ReadingView({ passage, graphs, doubtBelow, view, send }: Props) {
  const words = wordsIn(passage);
  // The editor confirms a move a little later, and keys must not wait for that.
  const [chosen, setChosen] = useState<{ at: string; anchor: string; start: number }>();
  const wantsFocus = useRef(false);
  const named = (key: string | null | undefined) => words.find((word) => keyOf(word) === key);
  const isOurs = chosen && (document.hasFocus() || chosen.start === view.cursorOffset);
  const atCursor = words.filter(({ offset }) => offset === view.cursorOffset);
  const current =
    named(isOurs ? chosen.at : undefined) ??
    atCursor.find(({ index }) => index === view.cursor) ??
    atCursor[0];
  const anchor = named(isOurs ? chosen.anchor : undefined) ?? current;
  const between = (...ends: (GlossedWord | undefined)[]) => {
    const places = ends.map((word) => words.indexOf(word!));
    return words.slice(Math.min(...places), Math.max(...places) + 1);
  };
  const selected = current ? between(anchor, current) : [];
  const firstOffset = words[0]?.offset;

  useReveal('.passage [aria-current=true]', [current && keyOf(current), firstOffset]);
  // A new passage, or a new span around the word, replaces the element that had the focus. A picker
  // that closes gives the focus back to the page alone, before or after the page is drawn anew.
  useLayoutEffect(() => {
    const refocus = () => {
      const isLost = document.hasFocus() && document.activeElement === document.body;
      const word = current ?? words[0];
      if (wantsFocus.current && isLost && word) elementOf(word)?.focus({ preventScroll: true });
    };
    refocus();
    window.addEventListener('focus', refocus);
    return () => window.removeEventListener('focus', refocus);
  });

  function aimAt(some: readonly GlossedWord[]) {
    const [{ offset, index, text }, last] = [some[0]!, some.at(-1)!];
    return { offset, index, text, end: some.length > 1 ? last.end : undefined };
  }

  function moveTo(word: GlossedWord, isExtending: boolean): void {
    const from = (isExtending && anchor) || word;
    const aim = aimAt(between(from, word));
    setChosen({ at: keyOf(word), anchor: keyOf(from), start: aim.offset });
    wantsFocus.current = true;
    elementOf(word)?.focus();
    send({ type: 'selectWords', ...aim });
  }

  function turnTo(offset: number | undefined): void {
    if (offset === undefined) return;
    setChosen(undefined);
    send({ type: 'turnTo', offset });
  }

  const wordAt = ({ target }: Event) =>
    named((target as Element).closest('[data-word]')?.getAttribute('data-word'));

  function onClick(event: MouseEvent): void {
    const word = wordAt(event);
    if (!word) return;
    const layerId = (event.target as Element).closest('[data-layer]')?.getAttribute('data-layer');
    const isInSelection = selected.length > 1 && selected.includes(word) && !event.shiftKey;
    if (!isInSelection || !layerId) moveTo(word, event.shiftKey);
    // The first click of two on a tag has opened the picker already.
    if (event.shiftKey || event.detail !== (layerId ? 1 : 2)) return;
    const some = isInSelection && layerId ? selected : [word];
    send({ type: 'correctWords', ...aimAt(some), layerId: layerId ?? undefined });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const word = wordAt(event);
    const { key, shiftKey, altKey } = event;
    if (!word || altKey) return;
    const some = selected.includes(word) ? selected : [word];
    const step = (by: 1 | -1, to = words[words.indexOf(word) + by]) =>
      to ? moveTo(to, shiftKey) : turnTo(by > 0 ? passage.later : passage.earlier);
    const onward = elementOf(word)?.closest('p')?.dir === 'rtl' ? -1 : 1;
    const correct = () => send({ type: 'correctWords', ...aimAt(some) });
    const plain: Partial<Record<string, () => void>> = {
      ArrowRight: () => step(onward),
      ArrowLeft: () => step(onward > 0 ? -1 : 1),
      ArrowDown: () => step(1, inNextLine(words, word, 1)),
      ArrowUp: () => step(-1, inNextLine(words, word, -1)),
      Home: () => moveTo(words[0]!, shiftKey),
      End: () => moveTo(words.at(-1)!, shiftKey),
      PageDown: () => turnTo(passage.later),
      PageUp: () => turnTo(passage.earlier),
      Enter: correct,
      ' ': correct,
    };
    // By the key's place too, since a keyboard for Hebrew has no Latin letters.
    const isLetter = (letter: string) =>
      /^[a-z]$/i.test(key)
        ? key.toLowerCase() === letter
        : event.code === `Key${letter.toUpperCase()}`;
    let act = plain[key];
    if (event.ctrlKey || event.metaKey)
      act = isLetter('z') && !shiftKey ? () => send({ type: 'undo' }) : undefined;
    else if (isLetter('y')) act = () => send({ type: 'acceptWords', ...aimAt(some) });
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
  }

  const pager = (offset: number | undefined, title: string) =>
    offset !== undefined && (
      <button class="link pager" onClick={() => turnTo(offset)}>
        {title}
      </button>
    );
  const inSelection = new Set(selected.length > 1 ? selected : []);
  const isSelected = (word: GlossedWord) => inSelection.has(word);
  return (
    <div
      class={`scroller passage of-${view.unit}s with-${view.choices.reading === 'doubt' ? 'doubt' : 'tags'}`}
      role="group"
      aria-label="The text, with its tags"
      {...{ onClick, onKeyDown }}
    >
      {pager(passage.earlier, 'Earlier text')}
      {graphs ? (
        graphs.map((graph, at) => <GraphView key={at} {...{ graph, doubtBelow, send }} />)
      ) : (
        <ReadingText
          passage={passage}
          marking={{ doubtBelow, current, stop: current ?? words[0], isSelected }}
        />
      )}
      {pager(passage.later, 'Later text')}
    </div>
  );
}
