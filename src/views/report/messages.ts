import type { Comparison } from '../../learning/compare';
import type { LearningCurve } from '../../learning/learning-curve';
import type { ModelInfo } from '../../models/model';
import type { Evaluation } from '../../models/report';
import type { Transitions } from './transitions';

export type Confusion = Evaluation['confusions'][number];

/** A mistaken word within its sentence. */
export interface Quote {
  before: string;
  word: string;
  after: string;
}

export interface Corpus {
  files: string[];
  /** The name of the files, as the user knows them. */
  name: string;
  layer?: string;
}

export interface ModelSubject {
  kind: 'model';
  id: string;
  uri: string;
  /** Tells the file that was measured from a later one of its name. */
  stamp?: string;
  test?: { corpus: Corpus; evaluation: Evaluation; warnings: string[] };
  learningCurve?: LearningCurve;
}

/** What a report is about, with all that was measured for it. The page keeps it over a reload. */
export type Subject =
  ModelSubject | { kind: 'comparison'; corpus: Corpus; test?: Corpus; comparison: Comparison };

export interface ModelFacts {
  name: string;
  info: ModelInfo;
  bytes: number;
  transitions: Transitions;
  /** Plain names, in the order of the tags. */
  tagNames: string[];
  /** Plain names, in the order of the top features. */
  featureNames: string[];
  isBundled: boolean;
}

export interface ReportView {
  subject: Subject;
  model?: ModelFacts;
  /** Why the model cannot be read. */
  failure?: string;
  isInUse: boolean;
  isMeasuring: boolean;
  /**
   * Example sentences by `placeKey`, once the corpus has been searched. A word that has moved has
   * none.
   */
  quotes?: Record<string, Quote>;
}

export type Example = Confusion['examples'][number];

export const placeKey = ({ file, line, column }: Omit<Example, 'word'>): string =>
  [file, line, column].join(':');

export type ReportRequest =
  | { type: 'ready'; saved?: Subject }
  | { type: 'use' | 'evaluate' | 'measureCurve' | 'quote' }
  | { type: 'train'; candidate: number }
  | { type: 'open'; example: Example };
