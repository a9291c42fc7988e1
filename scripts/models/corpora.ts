// The training corpora, brought to the conventions of the English Web Treebank and Universal NER.
import { basename } from 'node:path';
import type { Sentence, Token } from '../../src/corpus/sentence';
import { decode, inputOf } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { readData } from '../data';

export type PosLayer = 'upos' | 'xpos';

export function mapTokens(
  sentences: readonly Sentence[],
  change: (token: Token, at: number, all: Token[]) => Token,
): Sentence[] {
  return sentences.map((sentence) => ({ ...sentence, tokens: sentence.tokens.map(change) }));
}

export function wordsOf({ tokens }: Sentence): string[] {
  return tokens.map(({ text }) => text);
}

export function documentsOf(sentences: readonly Sentence[]): Sentence[][] {
  const documents: Sentence[][] = [];
  sentences.forEach((sentence, index) => {
    if (index === 0 || sentence.startsDocument || sentence.file !== sentences[index - 1]!.file)
      documents.push([]);
    documents.at(-1)!.push(sentence);
  });
  return documents;
}

/** GUM differs from EWT on dashes, semicolons and ellipses, and on "United" in names. */
export async function readGum(layer: PosLayer): Promise<Sentence[]> {
  return mapTokens(await readData('gum/train.conllu', { layer }), (token) => {
    if (token.tag === ':' && token.text !== ':') return { ...token, tag: ',' };
    return token.text === 'United' && token.tag === 'VERB' ? { ...token, tag: 'ADJ' } : token;
  });
}

const ENTITY_TYPES = new Map(
  Object.entries({
    PER: 'PER',
    LOC: 'LOC',
    ORG: 'ORG',
    person: 'PER',
    location: 'LOC',
    corporation: 'ORG',
    group: 'ORG',
  }),
);

/** WikiGold, WNUT-17 and the Broad Twitter Corpus, with three types, and no handles or hashtags. */
export async function readExtraEntities(): Promise<{ wikiGold: Sentence[]; tweets: Sentence[] }> {
  const isMarkup = ({ text }: Token, at: number, all: Token[]): boolean =>
    /^[@#]/.test(text) || /^[@#]$/.test(all[at - 1]?.text ?? '');
  const sentences = mapTokens(await readData('ner-extra'), (token) => {
    const type = ENTITY_TYPES.get(token.tag?.slice(2) ?? '');
    return { ...token, tag: type ? token.tag!.slice(0, 2) + type : 'O' };
  });
  const isWiki = ({ file = '' }: Sentence): boolean => basename(file).startsWith('wikigold');
  return {
    wikiGold: sentences.filter(isWiki),
    tweets: sentences
      .filter((sentence) => !isWiki(sentence))
      .map((sentence) => ({
        ...sentence,
        tokens: sentence.tokens.filter((...token) => !isMarkup(...token)),
      })),
  };
}

/** Copies of every `step`th sentence in another case, as in chat, shouting and headlines. */
export function recased(
  sentences: readonly Sentence[],
  style: 'lower' | 'upper' | 'title',
  step: number,
): Sentence[] {
  const change = {
    lower: (text: string) => text.toLowerCase(),
    upper: (text: string) => text.toUpperCase(),
    title: (text: string) => (text.length > 3 ? text[0]!.toUpperCase() + text.slice(1) : text),
  }[style];
  const chosen = sentences.filter((_, index) => index % step === 0);
  return mapTokens(chosen, (token) => ({ ...token, text: change(token.text) }));
}

/** Copies of the sentences with emoticons, with emoji in their place: the corpora predate those. */
export function withEmoji(sentences: readonly Sentence[]): Sentence[] {
  const isEmoticon = ({ text }: Token): boolean => /^[:;=]-?[)(DP]$/.test(text);
  const chosen = sentences.filter(({ tokens }) => tokens.some(isEmoticon));
  let count = 0;
  return mapTokens(chosen, (token) =>
    isEmoticon(token)
      ? { ...token, text: String.fromCodePoint(0x1f300 + ((count++ * 37) % 0x300)) }
      : token,
  );
}

/** Model-labelled sentences with the tags of doubtful tokens removed, so that training sums them out. */
export function surelyTagged(sentences: readonly Sentence[], least: number): Sentence[] {
  return mapTokens(sentences, ({ text, tag, p = 0 }) => (p >= least ? { text, tag } : { text }));
}

/** Keeps the spans whose type `typeOf` names, under that name. */
export function retyped(
  sentences: readonly Sentence[],
  typeOf: (type: string) => string | undefined,
) {
  return mapTokens(sentences, (token) => {
    const type = typeOf(token.tag?.slice(2) ?? '');
    return { ...token, tag: type ? token.tag!.slice(0, 2) + type : 'O' };
  });
}

export const inTable = (types: Record<string, string>) => (type: string) =>
  types[type.split('-')[0]!];

/** UNER says nothing of a word that it leaves outside and the model gives one of the other types. */
export function onItsTypes(model: Model, sentences: readonly Sentence[]): Sentence[] {
  return sentences.map((sentence) => {
    const { tags } = decode(model, inputOf(model, sentence));
    const tokens = sentence.tokens.map((token, at) =>
      token.tag === 'O' && !/^O$|-(PER|ORG|LOC)$/.test(tags[at]!) ? { text: token.text } : token,
    );
    return { ...sentence, tokens };
  });
}
