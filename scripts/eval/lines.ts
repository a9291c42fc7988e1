import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { range } from '../../src/base/numbers';
import type { Sentence } from '../../src/corpus/sentence';
import { Tally } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import type { TrainingOptions } from '../../src/models/options';

/** Shares from 0 to 1. */
export interface LineRow {
  system: string;
  precision: number;
  recall: number;
  lineAccuracy: number;
  /** McCallum et al. (2000), on Usenet FAQs. */
  published?: { precision: number; recall: number };
}

const SYSTEMS: [string, TrainingOptions, LineRow['published']?][] = [
  [
    'stateless',
    { algorithm: 'memm', order: 0, features: ['mccallum'] },
    { precision: 0.038, recall: 0.362 },
  ],
  ['HMM of words', { algorithm: 'hmm', emits: 'words' }, { precision: 0.276, recall: 0.14 }],
  ['HMM of features', { algorithm: 'hmm', emits: 'features' }, { precision: 0.413, recall: 0.529 }],
  ['MEMM', { algorithm: 'memm', features: ['mccallum'] }, { precision: 0.867, recall: 0.681 }],
  ['MEMM, default features', { algorithm: 'memm' }],
  ['perceptron, default features', { algorithm: 'perceptron' }],
  ['CRF, default features', { algorithm: 'crf' }],
];

const MARK = 'QUESTIONMARKUP';

/**
 * Renders a FAQ with pod2text. Each =head2 is a question, and what follows it an answer; all before
 * the first is the head, and the last =head1 begins the tail.
 */
function renderFaq(path: string): Sentence {
  const pod = readFileSync(path, 'utf8').replace(/^=head2 /gm, `$&${MARK}`);
  const lines = execFileSync('pod2text', { input: pod, encoding: 'utf8' }).trimEnd().split('\n');
  const first = lines.findIndex((line) => line.includes(MARK));
  const tail = lines.findLastIndex((line) => /^\S/.test(line));
  const tokens = lines.map((line, index) => {
    const body = line.includes(MARK) ? 'question' : 'answer';
    const tag = index < first ? 'head' : index >= tail ? 'tail' : body;
    return { text: line.replace(MARK, ''), tag };
  });
  return { tokens };
}

/**
 * Segment precision and recall on the nine parts of the Perl FAQ, each tagged by a model trained on
 * the other eight. A segment is right only with its tag and both its ends. Needs Debian's perl-doc.
 */
export async function evaluateLines(): Promise<LineRow[]> {
  const documents = range(9).map((part) =>
    renderFaq(execFileSync('perldoc', ['-l', `perlfaq${part + 1}`], { encoding: 'utf8' }).trim()),
  );
  return SYSTEMS.map(([system, options, published]) => {
    const tally = new Tally({ scheme: 'none', unit: 'line' });
    for (const tested of documents) {
      const others = documents.filter((document) => document !== tested);
      tally.add(trainModel(others, { ...options, unit: 'line', heldOut: 0 }), tested);
    }
    const { segments, accuracy: lineAccuracy } = tally.evaluation();
    const { precision, recall } = segments!;
    return { system, precision, recall, lineAccuracy, published };
  });
}

if (process.argv[1] === __filename) void evaluateLines().then(console.table);
