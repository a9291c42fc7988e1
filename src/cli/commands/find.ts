import type { Command } from 'commander';
import { amount } from '../../base/amount';
import { ConlluBlock } from '../../corpus/conllu-block';
import { tagsOf } from '../../corpus/format';
import type { Sentence } from '../../corpus/sentence';
import { readingFor } from '../../files/tagging';
import { FAST_MODELS } from '../../models/bundled';
import { inDocuments } from '../../models/document-names';
import type { Model } from '../../models/model';
import { tagSentence } from '../../models/tag';
import { inContext, READY_PATTERNS } from '../../search/concordance';
import type { Match } from '../../search/match';
import { isOfWords, parseQuery, type Query } from '../../search/pattern';
import { attributeFor, Search, sourceFor, type TagSource } from '../../search/search';
import { addInputOptions, type InputFlags, streamInput } from '../input';
import { openModel } from '../model';
import { print, printError } from '../streams';
import { jsonLine, printable } from './learning/table';

interface Flags extends InputFlags {
  model?: string[];
  json?: boolean;
}

const CONLLU_LAYERS = ['upos', 'xpos', 'ner', 'feats', 'lemma'];

export function define(command: Command): void {
  const names = READY_PATTERNS.map(({ name }) => name).join(', ');
  command
    .description('list the places where words and tags fit a pattern')
    .argument('<pattern>', `tokens in CQL, as in '[tag="ADJ"]+ [word="dogs?"]', or one of ${names}`)
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option(
      '-m, --model <name|path>',
      "tags the text; may be repeated (default: a corpus's own tags, or the fast English models)",
      (name, earlier?: string[]) => [...(earlier ?? []), name],
    )
    .option('--json', 'print each match as a line of JSON');
  addInputOptions(command).action(find);
}

const sourceOfModel = (model: Model): TagSource<Sentence> => ({
  attribute: attributeFor(model.info.tags),
  tags: model.info.tags,
  tagsOf: (sentences) =>
    Array.from(inDocuments(model, sentences), ([within, sentence]) =>
      tagSentence(within, sentence).tokens.map(({ tag }) => tag),
    ),
});

/** The layer that the corpus is read by, and in CoNLL-U the others. None for prose. */
function ownSources(sentences: readonly Sentence[]): TagSource<Sentence>[] {
  const tags = [...tagsOf(sentences)];
  if (tags.length === 0) return [];
  const own = sentences.map(({ tokens }) => tokens.map(({ tag }) => tag));
  const blocks = sentences[0]!.conllu ? sentences.map((each) => ConlluBlock.of(each)) : [];
  const others = CONLLU_LAYERS.map((attribute) => {
    const all = blocks.map((block, at) => own[at]!.map((_, word) => block.get(word, attribute)));
    return {
      attribute,
      tags: [...new Set(all.flat())].filter((tag) => tag !== undefined),
      tagsOf: () => all,
    };
  });
  return [{ attribute: attributeFor(tags), tags, tagsOf: () => own }, ...others];
}

/** The first cuts the text. Of the English models, no more are loaded than the query needs. */
async function modelsFor(query: Query, flags: Flags): Promise<Model[]> {
  const models: Model[] = [];
  for (const name of flags.model ?? FAST_MODELS) {
    models.push(await openModel({ ...flags, model: name }));
    const sources = models.map(sourceOfModel);
    if (
      !flags.model &&
      query.comparisons.every((each) => isOfWords(each) || sourceFor(each, sources))
    )
      break;
  }
  return models;
}

function lineOf(sentence: Sentence, found: Match, asJson = false): string {
  const { file } = sentence;
  const { line, column } = sentence.tokens[found.start]!;
  const { before, match, after } = inContext(sentence, found);
  if (asJson) return jsonLine({ file, line, column, before, match, after });
  return `${printable(`${file!}:${line!}:${column!}: ${before}[${match}]${after}`)}\n`;
}

async function find(pattern: string, files: string[], flags: Flags): Promise<void> {
  const query = parseQuery(READY_PATTERNS.find(({ name }) => name === pattern)?.pattern ?? pattern);
  const [search, models] = [new Search(query), await modelsFor(query, flags)];
  const predicted = models.map(sourceOfModel);
  const reading = { ...readingFor(models[0]!, undefined), locate: true };
  let count = 0;
  for await (const batch of streamInput(files, flags, reading)) {
    const sentences = batch.sentences.filter(({ tokens }) => tokens.length > 0);
    const own = flags.model ? [] : ownSources(sentences);
    const found = await search.matchesIn(sentences, own.length > 0 ? own : predicted);
    const lines = found.flatMap((matches, at) =>
      matches.map((match) => lineOf(sentences[at]!, match, flags.json)),
    );
    count += lines.length;
    await print(lines.join(''));
  }
  if (search.doubt) printError(printable(search.doubt));
  if (!flags.quiet) printError(amount(count, 'match'));
}
