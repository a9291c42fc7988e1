// package.json pins the library's version, since other pieces would change saved models' tags.
import { Tokenizer } from '@huggingface/tokenizers';
import * as v from 'valibot';
import { InputError } from '../../base/problem';
import type { Cutter } from '../word-pieces';
import type { TokenizerSpec } from './tokenizer-files';
import { Unigram } from './unigram';

export interface SizedCutter extends Cutter {
  /** One more than the highest id. */
  size: number;
}

/** Only a word's first and last pieces are read, so the middle of a huge one need not be cut. */
const KEPT_AT_EACH_END = 200;

const isScoredPiece = (entry: unknown) =>
  Array.isArray(entry) && typeof entry[0] === 'string' && Number.isFinite(entry[1]);
const UnigramSchema = v.object({
  unk_id: v.number(),
  vocab: v.custom<[string, number][]>((list) => Array.isArray(list) && list.every(isScoredPiece)),
});

export function cutterOf(spec: TokenizerSpec, file: string): SizedCutter {
  try {
    const cutter = cutterFrom(tokenizerOf(spec), spec);
    // The library finds some faults only when it is used.
    cutter.piecesOf('Trial');
    return cutter;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(`${file}: this tokenizer cannot be run: ${cause}`);
  }
}

function tokenizerOf(spec: TokenizerSpec): Tokenizer {
  if (!spec.model.vocab) throw new Error('it has no vocabulary');
  if (!Array.isArray(spec.model.vocab)) return new Tokenizer({ ...spec, decoder: null }, {});
  const unigram = v.safeParse(UnigramSchema, spec.model);
  if (!unigram.success) throw new Error('its vocabulary is damaged');
  const empty = { type: 'WordPiece', vocab: {} };
  const tokenizer = new Tokenizer({ ...spec, decoder: null, model: empty }, {});
  tokenizer.model = new Unigram(unigram.output.vocab, unigram.output.unk_id);
  return tokenizer;
}

function cutterFrom(tokenizer: Tokenizer, spec: TokenizerSpec): SizedCutter {
  const idOf = (...marks: string[]): number => {
    const id = marks.map((mark) => tokenizer.token_to_id(mark)).find((each) => each !== undefined);
    if (id === undefined) throw new Error(`it lacks ${marks.join(' or ')}`);
    return id;
  };
  const marks = tokenizer.encode('').ids;
  const hasMarks = marks.length === 2 && marks.every(Number.isInteger);
  const unknown = tokenizer.model!.unk_token_id ?? idOf('<unk>', '[UNK]');
  // In a byte-level vocabulary, the space before a word is part of its first piece.
  const space = JSON.stringify(spec.pre_tokenizer).includes('"ByteLevel"') ? ' ' : '';
  // The reference lowers each letter by itself, so a last sigma is like any other.
  const sigma = tokenizer.normalizer?.normalize('Σ') === 'σ' ? 'σ' : 'Σ';
  const added = [...tokenizer.get_added_tokens_decoder().keys()];
  return {
    start: hasMarks ? marks[0]! : idOf('[CLS]', '<s>'),
    end: hasMarks ? marks[1]! : idOf('[SEP]', '</s>'),
    unknown,
    size: added.reduce((size, id) => Math.max(size, id + 1), tokenizer.model!.vocab.length),
    piecesOf(word) {
      const kept =
        word.length > 2 * KEPT_AT_EACH_END
          ? word.slice(0, KEPT_AT_EACH_END) + word.slice(-KEPT_AT_EACH_END)
          : word;
      const text = space + kept.replaceAll('Σ', sigma);
      const { ids } = tokenizer.encode(text, { add_special_tokens: false });
      return ids.map((id) => (Number.isInteger(id) ? id : unknown));
    },
  };
}
