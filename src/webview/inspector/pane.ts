import { useLayoutEffect, useState } from 'preact/hooks';
import { shortened } from '../../base/shortened';
import type { InspectorRequest, InspectorView } from '../../views/inspector-messages';
import type { Change } from '../../views/inspector/changes';
import { shortTag } from '../../views/morphology';

export interface PaneProps {
  view: InspectorView;
  send: (request: InspectorRequest) => void;
}

/** A token may be a whole line, with its indent. */
export const captionOf = (token: string, longest: number): string =>
  shortened(token.trim(), longest);

const ordinals = new Intl.PluralRules('en', { type: 'ordinal' });
const ENDINGS: Partial<Record<string, string>> = { one: 'st', two: 'nd', few: 'rd' };

/** Tags that change together, such as `flies NOUN, like VERB`. */
export function describeChanges(changes: Change[]): string {
  const MOST = 4;
  const shown = changes.slice(0, MOST).map(({ word, tag, occurrence }) => {
    const which = occurrence ? `${occurrence}${ENDINGS[ordinals.select(occurrence)] ?? 'th'} ` : '';
    return `${which}“${captionOf(word, 24)}” ${shortTag(tag)}`;
  });
  return shown.join(', ') + (changes.length > MOST ? ` and ${changes.length - MOST} more` : '');
}

export function useWindowWidth(): number {
  const [width, setWidth] = useState(innerWidth);
  useLayoutEffect(() => {
    const measure = () => setWidth(innerWidth);
    addEventListener('resize', measure);
    return () => removeEventListener('resize', measure);
  }, []);
  return width;
}

/** Brings an element into view whenever `when` changes. */
export function useReveal(selector: string, when: unknown[]): void {
  useLayoutEffect(() => {
    document.querySelector(selector)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, when);
}
