// Reads tokenizer.json, or makes its like from vocab.txt.
import * as v from 'valibot';
import { JsonDocument } from '../../base/json-document';
import { InputError } from '../../base/problem';
import { describeIssue } from '../../base/schema-issue';
import type { TextFile } from './folder';

/**
 * A part of tokenizer.json. It is not copied, since a vocabulary is large, and the tokenizers
 * library checks it.
 */
const part = v.custom<Record<string, unknown>>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);
const SpecSchema = v.object({
  added_tokens: v.optional(v.array(part), []),
  normalizer: v.nullish(part, null),
  pre_tokenizer: v.nullish(part, null),
  post_processor: v.nullish(part, null),
  model: part,
});
/** The parts of tokenizer.json that decide a word's pieces. */
export type TokenizerSpec = v.InferOutput<typeof SpecSchema>;

const SettingsSchema = v.object({
  tokenizer_class: v.nullish(v.string()),
  do_lower_case: v.nullish(v.boolean()),
  strip_accents: v.nullish(v.boolean()),
  tokenize_chinese_chars: v.nullish(v.boolean()),
});
type Settings = v.InferOutput<typeof SettingsSchema>;

export function readSettings(file: TextFile | undefined): Settings {
  return file ? new JsonDocument(file.text, file.path).parse(SettingsSchema) : {};
}

export function specOfTokenizer({ text, path }: TextFile, settings: Settings): TokenizerSpec {
  const json = v.safeParse(v.pipe(v.string(), v.parseJson()), text);
  if (!json.success) throw new InputError(`${path}: the file is not valid JSON, or is truncated`);
  const spec = v.safeParse(SpecSchema, json.output);
  if (spec.success) return withSettings(spec.output, settings);
  const [issue] = spec.issues;
  throw new InputError(
    `${path}: this is not a tokenizer: ${v.getDotPath(issue) ?? 'the file'} ${describeIssue(issue)}`,
  );
}

export function specOfVocabulary({ text, path }: TextFile, settings: Settings): TokenizerSpec {
  const kind = settings.tokenizer_class ?? 'BertTokenizer';
  if (!/^(Distil)?BertTokenizer(Fast)?$/.test(kind))
    throw new InputError(`${path}: this is for a ${kind}, and only BERT's tokenizer can be run`);
  // Some vocabularies have other kinds of space as pieces.
  const pieces = text.split(/\r\n?|\n/).map((line) => line.replace(/(?<![ \t])[ \t]+$/, ''));
  while (pieces.at(-1) === '') pieces.pop();
  const missing = ['[UNK]', '[CLS]', '[SEP]'].find((mark) => !pieces.includes(mark));
  if (missing) throw new InputError(`${path}: this is not a BERT vocabulary: it lacks ${missing}`);
  const spec = {
    added_tokens: [],
    normalizer: {
      type: 'BertNormalizer',
      clean_text: true,
      handle_chinese_chars: true,
      strip_accents: null,
      // Older cased models come without settings.
      lowercase: !pieces.some((piece) => /^\p{Lu}\p{Ll}+$/u.test(piece)),
    },
    pre_tokenizer: { type: 'BertPreTokenizer' },
    post_processor: null,
    model: {
      type: 'WordPiece',
      unk_token: '[UNK]',
      continuing_subword_prefix: '##',
      vocab: Object.fromEntries(pieces.map((piece, id) => [piece, id])),
    },
  };
  return withSettings(spec, settings);
}

/** Applies tokenizer_config.json, which overrules BERT's normaliser as in the transformers library. */
function withSettings(spec: TokenizerSpec, settings: Settings): TokenizerSpec {
  const { normalizer } = spec;
  if (normalizer?.type !== 'BertNormalizer') return spec;
  return {
    ...spec,
    normalizer: {
      ...normalizer,
      lowercase: settings.do_lower_case ?? normalizer.lowercase,
      strip_accents: settings.strip_accents ?? normalizer.strip_accents,
      handle_chinese_chars: settings.tokenize_chinese_chars ?? normalizer.handle_chinese_chars,
    },
  };
}
