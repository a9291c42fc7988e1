import * as vscode from 'vscode';
import { extentOf, type PlacedSentence } from '../../document/sentence';
import { Slices } from '../../base/slices';
import type { Choices, Content } from '../../views/inspector-messages';
import { type Sentences, type Survey, surveyDocument } from '../../views/inspector/overview';
import {
  type ReadingPage,
  PASSAGE_LENGTH,
  passageOf,
  wordsIn,
} from '../../views/inspector/reading';
import { roleGraphsOf, treeGraphOf } from '../../views/inspector/syntax-graphs';
import type { Tagging } from '../../views/tagged-sentence';
import { textOf } from '../documents/document-text';
import { isWritten } from '../../open-text/sentence-source';
import type { TaggedDocument } from '../../open-text/tagged-document';
import { parsingLayerOf, treesOf } from '../../open-text/trees';
import type { RequestOptions, Engine } from '../../workers/engine';
import type { HostLayer } from '../../open-text/host-layer';
import type { Services } from '../services';
import { setting } from '../settings';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { StreamedTask } from '../../workers/streamed-task';

const PROGRESS_MS = 400;
/** While the user types, the whole document is not read again. */
const AFTER_EDIT_MS = 500;

/** Characters that are cut into sentences at a time. */
const STRETCH = 2000;

function sentencesOf(tagged: TaggedDocument, layer: HostLayer, asking: RequestOptions): Sentences {
  return async function* (from, to) {
    const slices = new Slices();
    let lastStart = -1;
    for (let start = from; start <= to; start += STRETCH) {
      const end = Math.min(to, start + STRETCH);
      do await slices.breathe();
      while (!tagged.prepare(end));
      // A sentence that lies across two stretches comes with both.
      const sentences = tagged
        .sentencesIn(start, end, layer)
        .filter((sentence) => extentOf(sentence).start > lastStart);
      const taggings = await tagged.taggings(sentences, layer, asking);
      for (const [i, sentence] of sentences.entries()) {
        lastStart = extentOf(sentence).start;
        yield { sentence, tagging: taggings[i]! };
      }
    }
  };
}

/** The tags to show: in a corpus file its own, and otherwise the model's. */
function asShown(sentence: PlacedSentence, layer: HostLayer, tagging: Tagging): Tagging {
  const written = isWritten(sentence) ? sentence.writtenTags(layer) : undefined;
  if (!written) return tagging;
  const confidence = tagging.confidence?.map((p, i) =>
    written[i] === undefined || written[i] === tagging.tags[i] ? p : 0,
  );
  return { tags: tagging.tags.map((tag, i) => written[i] ?? tag), confidence };
}

async function* readPassage(
  engine: Engine,
  tagged: TaggedDocument,
  layers: readonly HostLayer[],
  { start, length, isParsed }: { start: number; length: number; isParsed: boolean },
  asking: RequestOptions,
): AsyncGenerator<ReadingPage> {
  const sentences: PlacedSentence[] = [];
  for await (const each of sentencesOf(
    tagged,
    layers[0]!,
    asking,
  )(start, start + PASSAGE_LENGTH - 1))
    sentences.push(each.sentence);
  const all = await Promise.all(layers.map((layer) => tagged.taggings(sentences, layer, asking)));
  const read = sentences.map((sentence, i) => ({
    sentence,
    taggings: layers.map((layer, at) => asShown(sentence, layer, all[at]![i]!)),
  }));
  const page = passageOf(read, layers, start, length);
  const parser = parsingLayerOf(layers);
  if (parser ?? sentences.some((each) => isWritten(each) && each.writtenSyntax)) {
    const trees = isParsed ? await treesOf(engine, sentences, parser, asking) : [];
    const parsed = trees.flatMap((tree, at) => (tree ? { tree, sentence: sentences[at]! } : []));
    page.graphs.trees = [treeGraphOf(parsed)];
    if (parser?.model?.info.parses === 'roles') page.graphs.roles = roleGraphsOf(parsed);
  }
  yield page;
}

/** Reads the document in the background: the passage at the cursor, and all of it for the survey. */
export class DocumentOverview extends DisposableStore {
  private readonly passage: StreamedTask<ReadingPage>;
  private readonly survey: StreamedTask<Survey>;
  private shown: { document: vscode.TextDocument; layerId: string } | undefined;
  private changes = 0;
  private start = 0;

  constructor(
    private readonly services: Services,
    onChange: () => void,
  ) {
    super();
    const { documents, messages } = services;
    const progress = this.own(new Throttle(PROGRESS_MS, onChange));
    const onProgress = (isDone: boolean) => (isDone ? onChange() : progress.request());
    const onError = (error: unknown) => messages.fail(error);
    this.passage = new StreamedTask(onProgress, onError);
    this.survey = new StreamedTask(onProgress, onError);
    this.own(
      documents.onDidChange((document) => {
        if (document === this.shown?.document) this.changes++;
      }),
      new vscode.Disposable(() => this.stop()),
    );
  }

  contentAt(
    document: vscode.TextDocument,
    tagged: TaggedDocument,
    [layer, others]: [HostLayer, readonly HostLayer[]],
    offset: number,
    reading: Choices['reading'],
  ): Content {
    const isParsed = reading === 'trees' || reading === 'roles';
    const isSame = this.shown?.document === document && this.shown.layerId === layer.id;
    if (!isSame) this.passage.value = this.survey.value = undefined;
    this.shown = { document, layerId: layer.id };
    const { length } = textOf(document);
    const inside = Math.max(0, Math.min(offset, length - 1));
    // A sentence may reach into the next passage, and a click on it must not turn the page.
    const words = this.passage.value ? wordsIn(this.passage.value) : [];
    const isOnPage = words[0] && inside >= words[0].offset && inside <= words.at(-1)!.end;
    if (!isOnPage) this.start = inside - (inside % PASSAGE_LENGTH);
    const { start } = this;
    const key = [tagged, layer, this.changes];
    const ofLines = ({ tagSet }: HostLayer) => tagSet.kind === 'lines';
    const beside = others.filter((each) => each !== layer && !ofLines(each) && !ofLines(layer));
    this.passage.run([...key, start, isParsed, beside.length, ...beside], (signal) =>
      readPassage(
        this.services.engine,
        tagged,
        [layer, ...beside],
        { start, length, isParsed },
        { priority: 'nearby', signal },
      ),
    );
    this.survey.run(
      key,
      (signal) =>
        surveyDocument(sentencesOf(tagged, layer, { priority: 'background', signal }), length),
      isSame ? AFTER_EDIT_MS : 0,
    );
    const doubtBelow = setting('doubtThreshold');
    const [passage, survey] = [this.passage.value, this.survey.value];
    return { kind: 'document', passage, survey, doubtBelow, documentKey: document.uri.toString() };
  }

  stop(): void {
    this.passage.stop();
    this.survey.stop();
    this.shown = undefined;
  }
}
