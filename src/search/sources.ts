// Where a search gets the values of its attributes: from a corpus's own columns, or from models.
import { weaklyMemoised } from '../base/memo';
import { CONLLU_LAYERS, ConlluBlock, layerFor } from '../corpus/conllu-block';
import { type Frame, PREDICATE_ROLE, type Sentence, type WordSyntax } from '../corpus/sentence';
import { syntaxOf } from '../corpus/treebank';
import { type Span, spansOf } from '../document/iob';
import { inDocuments } from '../models/document-names';
import { findMarks } from '../models/heads/mark';
import type { Model } from '../models/model';
import { parse } from '../models/parse';
import { tagSentence } from '../models/tag';

/** A sentence in one layer. A word may be in several spans, and then its tag names them all. */
export interface Layered {
  tags: readonly (string | undefined)[];
  spans?: readonly Span[];
}

export interface TagSource<Each> {
  /** The attribute that names this source in a pattern, besides `tag`. */
  attribute: string;
  /** All the tags that it can give. Absent if it is only ever asked for by its attribute. */
  tags?: readonly string[];
  layerOf(sentences: readonly Each[]): Layered[] | Promise<Layered[]>;
}

export interface Parsed {
  syntax?: readonly WordSyntax[];
  frames?: readonly Frame[];
}

/** A layer with these tags. */
export function tagSource<Each>(
  tags: readonly string[],
  find: (sentences: readonly Each[]) => Layered['tags'][] | Promise<Layered['tags'][]>,
): TagSource<Each> {
  const attribute = String(layerFor(tags));
  const layered = (own: Layered['tags']) =>
    attribute === 'ner' ? { tags: own, spans: spansOf(own) } : { tags: own };
  return { attribute, tags, layerOf: async (sentences) => (await find(sentences)).map(layered) };
}

function layerOfSpans(spans: readonly Span[]): Layered {
  const tags: string[] = [];
  for (const { start, end, type } of spans)
    for (let word = start; word < end; word++)
      tags[word] = tags[word] ? `${tags[word]!}|${type}` : type;
  return { tags, spans };
}

/** The layer of semantic roles, in which a predicate is found by its roleset too. */
const rolesOf = ({ frames = [] }: Parsed): Layered =>
  layerOfSpans(
    frames.flatMap(({ roleset, arguments: spans }) =>
      spans.flatMap((span) =>
        span.type === PREDICATE_ROLE ? [span, { ...span, type: roleset }] : span,
      ),
    ),
  );

/** A span with the labels of the relations that start at it. */
export interface LinkedSpan extends Span {
  links: readonly string[];
}

const linkedSpansOf = ({ marks }: Sentence): LinkedSpan[] =>
  (marks?.spans ?? []).map((span, at) => ({
    ...span,
    links: marks!.relations.flatMap(({ from, label }) => (from === at ? label : [])),
  }));

/** Adds inner spans to a layer of spans, and gives the attribute `link` beside it. Any other layer stays as it is. */
export function withLinkedSpans<Each>(
  source: TagSource<Each>,
  find: (sentences: readonly Each[]) => LinkedSpan[][],
  labels: readonly string[] = [],
): TagSource<Each>[] {
  if (source.attribute !== 'ner') return [source];
  const found = weaklyMemoised(find);
  const nested: TagSource<Each> = {
    attribute: 'ner',
    tags: [...new Set([...source.tags!, ...labels.map((label) => `B-${label}`)])],
    layerOf: async (sentences) =>
      (await source.layerOf(sentences)).map(({ tags, spans = [] }, at) => ({
        tags,
        spans: [...spans, ...found(sentences)[at]!],
      })),
  };
  const startsOf = (spans: LinkedSpan[]) =>
    spans.flatMap(({ start, end, links }) => links.map((type) => ({ start, end, type })));
  return [
    nested,
    {
      attribute: 'link',
      layerOf: (sentences) => found(sentences).map((spans) => layerOfSpans(startsOf(spans))),
    },
  ];
}

/** The layers of a parse, which is made once for them all. */
export function parseSources<Each>(
  attributes: readonly ('lemma' | 'deprel' | 'role' | 'xpos' | 'feats')[],
  find: (sentences: readonly Each[]) => Parsed[] | Promise<Parsed[]>,
): TagSource<Each>[] {
  const parsed = weaklyMemoised(find);
  return attributes.map((attribute) => ({
    attribute,
    layerOf: async (sentences) =>
      (await parsed(sentences)).map((each) =>
        attribute === 'role'
          ? rolesOf(each)
          : { tags: each.syntax?.map((word) => word[attribute]) ?? [] },
      ),
  }));
}

export const parsedAttributesOf = ({ parses }: Model['info']) =>
  parses
    ? ([
        'lemma',
        'deprel',
        'xpos',
        'feats',
        ...(parses === 'roles' ? ['role' as const] : []),
      ] as const)
    : [];

export function sourcesOfModel(model: Model): TagSource<Sentence>[] {
  const tagged = weaklyMemoised((sentences: readonly Sentence[]) =>
    Array.from(inDocuments(model, sentences), ([within, sentence]) =>
      tagSentence(within, sentence),
    ),
  );
  const ofTags = tagSource(model.info.tags, (sentences: readonly Sentence[]) =>
    tagged(sentences).map(({ tokens }) => tokens.map(({ tag }) => tag)),
  );
  const marked = (sentences: readonly Sentence[]) =>
    sentences.map((each) => linkedSpansOf({ ...each, marks: findMarks(model, each) }));
  return [
    ...(model.heads ? withLinkedSpans(ofTags, marked, model.heads.spans?.labels) : [ofTags]),
    ...parseSources(parsedAttributesOf(model.info), (sentences: readonly Sentence[]) =>
      tagged(sentences).map((each) => parse(model, each)),
    ),
  ];
}

/** The layer that a corpus is read by, and the others that it has. None for prose. */
export function ownSources<Each>(
  sentences: readonly Sentence[],
  syntax = sentences.map(syntaxOf),
): TagSource<Each>[] {
  const layer = (tags: Layered['tags'][]) => {
    const all = [...new Set(tags.flat())].filter((tag) => tag !== undefined);
    return all.length > 0 ? [tagSource<Each>(all, () => tags)] : [];
  };
  const marked = sentences.map(linkedSpansOf);
  const has = (name: 'lemma' | 'deprel') =>
    syntax.some((words) => words?.some((word) => word[name] !== undefined));
  const parsed = [
    ...(['lemma', 'deprel'] as const).filter(has),
    ...(sentences.some(({ frames }) => frames) ? ['role' as const] : []),
  ];
  const blocks = sentences.map((each) => each.conllu && ConlluBlock.of(each));
  const columnOf = (name: (typeof CONLLU_LAYERS)[number]) =>
    sentences.map(({ tokens }, at) =>
      tokens.map((_, word) =>
        name === 'ner' ? blocks[at]?.get(word, name) : syntax[at]?.[word]?.[name],
      ),
    );
  return [
    ...layer(sentences.map(({ tokens }) => tokens.map(({ tag }) => tag))).flatMap((own) =>
      withLinkedSpans(
        own,
        () => marked,
        marked.flat().map(({ type }) => type),
      ),
    ),
    ...CONLLU_LAYERS.flatMap((attribute) =>
      layer(columnOf(attribute)).map((each) => ({ ...each, attribute })),
    ),
    ...parseSources<Each>(parsed, () =>
      sentences.map(({ frames }, at) => ({ frames, syntax: syntax[at] })),
    ),
  ];
}
