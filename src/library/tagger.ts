// A model behind the library's small face.
import { UsageError } from '../base/problem';
import { spansWithChances } from '../corpus/formats/entities';
import { PREDICATE_ROLE, type Sentence } from '../corpus/sentence';
import { shownSyntax } from '../corpus/treebank';
import type { Range } from '../base/range';
import { inDocuments } from '../models/document-names';
import { type FullOptions, tagFully } from '../models/full-tagging';
import type { Model } from '../models/model';
import { tagSentence, tagText } from '../models/tag';
import { parseQuery } from '../search/pattern';
import { Search } from '../search/search';
import { sourcesOfModel } from '../search/sources';
import { splitSentences } from '../text/tokens';
import { checkKeys } from './options';
import type { Entity, ParsedSentence, Passage, SpanOptions, Tagger, TagOptions } from './types';

export function tagOptionsOf(call: string, options: TagOptions = {}) {
  checkKeys(call, options, ['marginals']);
  return options.marginals ? { probabilities: 'all' as const } : {};
}

export function checkText(call: string, text: unknown): void {
  if (typeof text !== 'string')
    throw new TypeError(`${call} takes a string; tagWords takes an array of words.`);
}

export function checkTexts(texts: unknown): void {
  if (typeof texts === 'string') throw new TypeError('tagAll takes several texts; tag takes one.');
}

function passageIn(text: string, { tokens }: Sentence, words: Range): Passage {
  const [start, end] = [tokens[words.start]!.start!, tokens[words.end - 1]!.end!];
  return { text: text.slice(start, end), start, end };
}

function entitiesIn(text: string, sentence: Sentence): Entity[] {
  return (sentence.marks?.spans ?? spansWithChances(sentence.tokens)).map((span) => {
    const { start, end, text: words } = passageIn(text, sentence, span);
    return { text: words, label: span.type, start, end, p: span.p ?? 1 };
  });
}

export function taggerOf(model: Model): Tagger {
  const sentencesOf = (text: string): Sentence[] =>
    splitSentences(text, model.cutter).map((tokens) => ({ tokens }));

  /**
   * A text's sentences with all that the model gives. `needs` says what model a call is for, if
   * this is none.
   */
  function analysed(
    call: string,
    needs: string | false,
    text: string,
    options: SpanOptions = {},
    own = model,
  ) {
    checkText(call, text);
    checkKeys(call, options, ['minP']);
    const { minP } = options;
    if (needs) throw new UsageError(`${call} needs ${needs}.`);
    if (minP !== undefined && !(minP >= 0 && minP <= 1))
      throw new UsageError('minP must be from 0 to 1.');
    const how: FullOptions = { probabilities: 'best', spanChances: true, minP };
    return Array.from(inDocuments(own, sentencesOf(text)), ([within, each]) =>
      tagFully(within, each, how),
    );
  }

  const tagger: Tagger = {
    tags: Object.freeze([...model.info.tags]),
    tag(text, options) {
      checkText('tag', text);
      return tagText(model, text, tagOptionsOf('tag', options));
    },
    tagWords: (words, options) =>
      tagSentence(
        model,
        { tokens: words.map((text) => ({ text, tag: '' })) },
        tagOptionsOf('tagWords', options),
      ).tokens,
    async *tagAll(texts, options) {
      checkTexts(texts);
      for await (const text of texts) yield tagger.tag(text, options);
    },
    entities: (text, options) =>
      analysed(
        'entities',
        model.info.scheme !== 'iob2' && 'a model of spans, such as en-entities',
        text,
        options,
      ).flatMap((each) => entitiesIn(text, each)),
    links: (text, options) =>
      analysed(
        'links',
        !model.heads?.relations && 'a model that has learned relations',
        text,
        options,
      ).flatMap((sentence) => {
        const entities = entitiesIn(text, sentence);
        return (sentence.marks?.relations ?? []).map(({ label, from, to, p = 1 }) => ({
          label,
          from: entities[from]!,
          to: entities[to]!,
          p,
        }));
      }),
    trees: (text) =>
      analysed(
        'trees',
        !model.parser && 'a model with a parser, such as en-syntax',
        text,
        {},
        { ...model, roleLabeller: undefined },
      ).map(
        ({ tokens, syntax }) =>
          ({
            tokens: tokens.map((token, at) => ({ ...token, ...shownSyntax(syntax![at]!, at) })),
          }) as ParsedSentence,
      ),
    roles: (text, options) =>
      analysed(
        'roles',
        !model.roleLabeller && 'a model of semantic roles, such as en-roles',
        text,
        options,
      ).flatMap((sentence) =>
        sentence.frames!.map(({ predicate, roleset, p = 1, arguments: spans }) => ({
          ...passageIn(
            text,
            sentence,
            spans.find(({ type }) => type === PREDICATE_ROLE) ?? {
              start: predicate,
              end: predicate + 1,
            },
          ),
          roleset,
          p,
          arguments: spans
            .filter(({ type }) => type !== PREDICATE_ROLE)
            .map((span) => ({
              ...passageIn(text, sentence, span),
              role: span.type,
              p: span.p ?? 1,
            })),
        })),
      ),
    async find(pattern, text) {
      checkText('find', text);
      const [search, sentences] = [
        new Search(parseQuery(pattern, model.cutter && [model.cutter])),
        sentencesOf(text),
      ];
      const found = await search.matchesIn(sentences, sourcesOfModel(model));
      if (search.doubts[0]) throw new UsageError(search.doubts[0]);
      return found.flatMap((matches, at) =>
        matches.map((match) => passageIn(text, sentences[at]!, match)),
      );
    },
  };
  return tagger;
}
