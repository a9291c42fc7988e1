import { Signal } from '../base/signal';
import type { QuotedRange } from './document-cache';
import type { Doubt, Survey } from './survey';

/** A large project's first queue comes from so many files, while all are being read. */
const FIRST_FILES = 60;

export interface Findings extends Survey {
  /** The layer that the queue belongs to. */
  layer: { id: string; name: string } | undefined;
  fileCount: number;
  leftOut: number;
  /** The queue comes from only some of the files, while the rest are being read. */
  isSample: boolean;
}

type Sentence = Pick<QuotedRange, 'document' | 'text'>;

const keyOf = (layerId: string, { document, text }: Sentence) => `${layerId}\n${document}\n${text}`;

/** The sentences to review, with the rest of the last survey, and which of them have had their turn. */
export class ReviewQueue {
  private readonly changed = new Signal();
  readonly onDidChange = this.changed.on;
  findings: Findings | undefined;
  failure: Error | undefined;
  private isStale = true;
  private work = Promise.resolve();
  /** One that is passed over comes again when all have had their turn. */
  private readonly visited = new Set<string>();
  private current: string | undefined;

  constructor(
    /** The id of the layer under review. */
    readonly reviewed: () => string | undefined,
    /** Reads at most so many files. Undefined if there is no project to read. */
    private readonly survey: (mostFiles: number) => Promise<Findings | undefined>,
  ) {}

  /** The next `update` surveys again. */
  outdate(): void {
    this.isStale = true;
  }

  /** Settles once the findings are as new as the call. The first may be of a sample. */
  update(): Promise<void> {
    return (this.work = this.work.then(async () => {
      if (!this.isStale && this.findings?.layer?.id === this.reviewed()) return;
      this.isStale = false;
      try {
        const findings = await this.survey(this.findings ? Infinity : FIRST_FILES);
        this.isStale ||= !findings || findings.isSample;
        if (!findings) return;
        [this.findings, this.failure] = [findings, undefined];
        if (findings.isSample) void this.update();
      } catch (error) {
        this.failure = error instanceof Error ? error : new Error(String(error));
      }
      this.changed.fire();
    }));
  }

  /** Notes that the user has gone to a sentence of the queue. */
  enter({ layerId, sentence }: Doubt): void {
    this.visited.add((this.current = keyOf(layerId, sentence)));
  }

  /** Notes that the user is leaving a sentence. Returns whether the queue led there. */
  leave(layerId: string, sentence: Sentence): boolean {
    this.visited.add(keyOf(layerId, sentence));
    return keyOf(layerId, sentence) === this.current;
  }

  /** Offers each sentence that has not had its turn, until `goTo` finds one that is still open. */
  async advance(goTo: (doubt: Doubt) => Promise<boolean>): Promise<boolean> {
    const { layer, queue = [] } = this.findings ?? {};
    for (const doubt of layer?.id === this.reviewed() ? queue : []) {
      if (this.visited.has(keyOf(doubt.layerId, doubt.sentence))) continue;
      this.enter(doubt);
      if (await goTo(doubt)) return true;
    }
    return false;
  }

  /** Gives every sentence another turn. */
  restart(): void {
    this.visited.clear();
  }
}
