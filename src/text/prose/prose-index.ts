import { lastAtOrBefore } from '../../base/numbers';
import type { ProseBlock } from './block';
import { blocksOf, cutPage, PAGE_REACH } from './pages';
import type { Region, Scanner } from './scanner';
import { scannerOf, type Syntax } from './syntax';

/** A document as it is now. A string will do. */
export interface ProseSource {
  readonly length: number;
  slice(start: number, end: number): string;
}

interface Checkpoint {
  offset: number;
  state: unknown;
}

/** Characters that one call of `scanTowards` reads: a few milliseconds' worth. */
const SLICE_LENGTH = 1 << 18;

/** Finds the prose in any part of a changing document. It keeps no text, only a state per page. */
export class ProseIndex {
  private readonly scanner: Scanner;
  /** The starts of the pages that are known, from the first one on. */
  private readonly checkpoints: Checkpoint[];

  constructor(
    private readonly source: ProseSource,
    syntax: Syntax,
  ) {
    this.scanner = scannerOf(syntax);
    this.checkpoints = [{ offset: 0, state: this.scanner.initial }];
  }

  /** The blocks that overlap [start, end), in order; for an empty range, those that touch it. */
  blocksIn(start: number, end: number): ProseBlock[] {
    const [from, to] = start === end ? [start - 1, end + 1] : [start, end];
    this.scanTowards(from, Infinity);
    const blocks: ProseBlock[] = [];
    for (let page = this.pageAt(from); page < this.checkpoints.length; page++) {
      const { offset } = this.checkpoints[page]!;
      if (offset >= to) break;
      const regions: Region[] = [];
      const text = this.read(page, regions);
      for (const region of regions) {
        if (offset + region.end <= from || offset + region.start >= to) continue;
        for (const block of blocksOf(text, offset, region)) {
          if (block.end > from && block.start < to) blocks.push(block);
        }
      }
    }
    return blocks;
  }

  /** Call after each change of the source, with the first offset that changed. */
  edited(offset: number): void {
    const firstTouched = this.pageAt(offset - PAGE_REACH);
    this.checkpoints.length = firstTouched + 1;
  }

  /**
   * Does a slice of the reading that `blocksIn(offset, ...)` would do in one go. Returns whether
   * none is left; until then a host calls it again, and lets other work run in between.
   */
  scanTowards(offset: number, characters = SLICE_LENGTH): boolean {
    const goal = Math.min(offset, this.source.length) - PAGE_REACH;
    const stop = Math.min(goal, this.reached() + characters);
    for (let page = this.checkpoints.length - 1; page < this.checkpoints.length; page++) {
      if (this.reached() >= stop) return this.reached() >= goal;
      this.read(page);
    }
    return true;
  }

  private reached(): number {
    return this.checkpoints.at(-1)!.offset;
  }

  /** The last known page that starts at or before `offset`, or the first. */
  private pageAt(offset: number): number {
    return lastAtOrBefore(this.checkpoints, (each) => each.offset, offset);
  }

  /** Scans a known page, which makes the next one known, and returns its text. */
  private read(page: number, regions?: Region[]): string {
    const { offset, state } = this.checkpoints[page]!;
    const ahead = this.source.slice(offset, Math.min(offset + PAGE_REACH, this.source.length));
    const text = cutPage(ahead, this.scanner, state);
    const next = { offset: offset + text.length, state: this.scanner.scan(text, state, regions) };
    if (ahead.length === PAGE_REACH) this.checkpoints[page + 1] = next;
    return text;
  }
}
