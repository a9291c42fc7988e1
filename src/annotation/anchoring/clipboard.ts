// Lets annotations follow words that are cut and pasted, within a file or into another.
import { lastAtOrBefore } from '../../base/numbers';
import { withoutSpace } from '../store/entry';
import { type Anchor, lostAnchor, putAt } from './anchor';
import type { Places } from './copies';

const MOST_CLIPS = 8;

/** Words of one entry that an edit has removed. */
export interface Clipping extends Pick<Anchor, 'layerId' | 'entry'> {
  /** The words' places, counted from the start of the removed text. */
  places: Places;
  /** False once the words are back in their own document, as after an undo. */
  isGone(): boolean;
}

interface Clip {
  text: string;
  /** A paste may be indented anew, or have other line ends. */
  spelling: string;
  clippings: Clipping[];
}

const offsetsOfLetters = (text: string) => Array.from(text.matchAll(/\S/g), ({ index }) => index);

export class Clipboard {
  private clips: Clip[] = [];

  add(text: string, clippings: Clipping[]): void {
    this.clips = [
      { text, spelling: withoutSpace(text), clippings },
      ...this.clips.slice(0, MOST_CLIPS - 1),
    ];
  }

  holds(text: string): boolean {
    return !!this.clipOf(text);
  }

  /** The anchors for text that was pasted at `offset`. A clip serves once. */
  paste(text: string, offset: number): { anchor: Anchor; clipping: Clipping }[] {
    const clip = this.clipOf(text);
    if (!clip) return [];
    this.clips = this.clips.filter((each) => each !== clip);
    const [from, to] = [offsetsOfLetters(clip.text), offsetsOfLetters(text)];
    const moved = (letter: number) => offset + to[lastAtOrBefore(from, (at) => at, letter)]!;
    return clip.clippings
      .filter((clipping) => clipping.isGone())
      .map((clipping) => {
        const places = clipping.places.map((at) => {
          const end = at && moved(at.end - 1) + 1;
          return at && { start: at.start < at.end ? moved(at.start) : end!, end: end! };
        });
        const anchor = { ...lostAnchor(clipping.layerId, clipping.entry), isPasted: true };
        return { anchor: putAt(anchor, places, 'edited'), clipping };
      });
  }

  private clipOf(text: string): Clip | undefined {
    const spelling = this.clips.length > 0 && text.length > 1 ? withoutSpace(text) : undefined;
    return this.clips.find((clip) => clip.spelling === spelling);
  }
}
