// Tiny random models, as the transformers library would save them. Checksums of them are pinned.
import { Random } from '../../src/base/random';

export type Files = Record<string, string | Uint8Array>;
type Tensors = Map<string, { shape: number[]; values: Float32Array }>;

const [WIDTH, INNER, LAYERS, PLACES, PIECES] = [32, 48, 4, 40, 400];
const LETTERS = [...'abcdefghijklmnopqrstuvwxyzTDüéοδσς'];

export const SENTENCES = [
  ['The', 'Dogs', 'sing', 'über', 'the', 'café', '.'],
  ['ΟΔΟΣ', "isn't", '☃☃'],
  ['unquestionably', '日本', 'a😀'],
];

const VOCABULARY = [
  ...['[PAD]', '[UNK]', '[CLS]', '[SEP]', '[MASK]', '.', "'", '日', 'the', 'dog', '##ing'],
  ...LETTERS.flatMap((letter) => [letter, `##${letter}`]),
];
const MARKS = ['<s>', '<pad>', '</s>', '<unk>'];
const idsOf = (pieces: string[]) => Object.fromEntries(pieces.map((piece, id) => [piece, id]));

function tokenizer(marks: string[], parts: object): string {
  const flags = { single_word: false, lstrip: false, rstrip: false, normalized: false };
  const added_tokens = marks.map((content, id) => ({ id, content, special: true, ...flags }));
  const nothing = { normalizer: null, post_processor: null, decoder: null };
  return JSON.stringify({ version: '1.0', added_tokens, ...nothing, ...parts }, null, 1);
}

const wordPieces = tokenizer(VOCABULARY.slice(0, 5), {
  normalizer: {
    type: 'BertNormalizer',
    clean_text: true,
    handle_chinese_chars: true,
    strip_accents: null,
    lowercase: true,
  },
  pre_tokenizer: { type: 'BertPreTokenizer' },
  post_processor: { type: 'BertProcessing', cls: ['[CLS]', 2], sep: ['[SEP]', 3] },
  model: {
    type: 'WordPiece',
    unk_token: '[UNK]',
    continuing_subword_prefix: '##',
    max_input_chars_per_word: 100,
    vocab: idsOf(VOCABULARY),
  },
});

const robertaMarks = { type: 'RobertaProcessing', cls: ['<s>', 0], sep: ['</s>', 2] };
const MERGES = ['Ġ t', 'h e', 'Ġt he', 'i n', 'in g', 'Ġ s'];
const bytePairs = tokenizer(MARKS, {
  pre_tokenizer: { type: 'ByteLevel', add_prefix_space: false, trim_offsets: true },
  post_processor: robertaMarks,
  model: {
    type: 'BPE',
    vocab: idsOf([
      ...MARKS,
      ...Array.from({ length: 0x144 - 33 }, (_, at) => String.fromCharCode(33 + at)),
      ...MERGES.map((pair) => pair.replace(' ', '')),
    ]),
    merges: MERGES,
  },
});

const unigrams = tokenizer(MARKS, {
  normalizer: { type: 'NFKC' },
  pre_tokenizer: { type: 'Metaspace', replacement: '▁', prepend_scheme: 'always' },
  post_processor: robertaMarks,
  model: {
    type: 'Unigram',
    unk_id: 3,
    vocab: [
      ...MARKS.map((mark) => [mark, 0]),
      ...['▁', '▁the', '▁s', 'ing', '▁sin', 'og', '😀', ...LETTERS].map((piece, at) => [
        piece,
        -2 - at / 8,
      ]),
    ],
  },
});

interface Recipe {
  type: string;
  prefix?: string;
  precision?: 'F16' | 'BF16';
  hasOldNames?: boolean;
  pieces: Files;
}

const RECIPES = {
  bert: { type: 'bert', pieces: { 'tokenizer.json': wordPieces } },
  'bert-cased': {
    type: 'bert',
    prefix: 'bert.',
    hasOldNames: true,
    pieces: {
      'vocab.txt': `${VOCABULARY.join('\n')}\n`,
      'tokenizer_config.json': '{ "do_lower_case": false }',
    },
  },
  distilbert: {
    type: 'distilbert',
    prefix: 'distilbert.',
    precision: 'F16',
    pieces: { 'vocab.txt': `${VOCABULARY.join('\n')}\n` },
  },
  roberta: { type: 'roberta', prefix: 'roberta.', pieces: { 'tokenizer.json': bytePairs } },
  'xlm-roberta': { type: 'xlm-roberta', precision: 'BF16', pieces: { 'tokenizer.json': unigrams } },
} satisfies Record<string, Recipe>;
export type Kind = keyof typeof RECIPES;
export const KINDS = Object.keys(RECIPES) as Kind[];

export function tinyModel(
  kind: Kind,
  { config = {}, change }: { config?: object; change?: (tensors: Tensors) => void } = {},
): Files {
  const recipe: Recipe = RECIPES[kind];
  const tensors = tensorsOf(recipe);
  change?.(tensors);
  const sizes =
    recipe.type === 'distilbert'
      ? { dim: WIDTH, hidden_dim: INNER, n_layers: LAYERS, n_heads: 2, activation: 'gelu' }
      : {
          hidden_size: WIDTH,
          intermediate_size: INNER,
          num_hidden_layers: LAYERS,
          num_attention_heads: 2,
          hidden_act: 'gelu',
          layer_norm_eps: 1e-5,
        };
  const tables = { vocab_size: PIECES, max_position_embeddings: PLACES };
  return {
    'config.json': JSON.stringify(
      { model_type: recipe.type, ...sizes, ...tables, ...config },
      null,
      2,
    ),
    ...recipe.pieces,
    'model.safetensors': safetensorsOf(tensors, recipe.precision ?? 'F32'),
  };
}

function tensorsOf({ type, prefix = '', hasOldNames }: Recipe): Tensors {
  const [random, tensors]: [Random, Tensors] = [new Random(1), new Map()];
  const add = (name: string, shape: number[], centre = 0) => {
    const length = shape[0] * (shape[1] ?? 1);
    const values = Float32Array.from({ length }, () => centre + (random.fraction() - 0.5) * 0.6);
    tensors.set(prefix + name, { shape, values });
  };
  const affine = (name: string, rows = WIDTH, columns = WIDTH) => {
    add(`${name}.weight`, [rows, columns]);
    add(`${name}.bias`, [rows]);
  };
  const norm = (name: string) => {
    add(`${name}.${hasOldNames ? 'gamma' : 'weight'}`, [WIDTH], 1);
    add(`${name}.${hasOldNames ? 'beta' : 'bias'}`, [WIDTH]);
  };
  add('embeddings.word_embeddings.weight', [PIECES, WIDTH]);
  add('embeddings.position_embeddings.weight', [PLACES, WIDTH]);
  if (type !== 'distilbert') add('embeddings.token_type_embeddings.weight', [2, WIDTH]);
  norm('embeddings.LayerNorm');
  for (let index = 0; index < LAYERS; index++) {
    if (type === 'distilbert') {
      const layer = `transformer.layer.${index}`;
      for (const part of ['q', 'k', 'v', 'out']) affine(`${layer}.attention.${part}_lin`);
      affine(`${layer}.ffn.lin1`, INNER);
      affine(`${layer}.ffn.lin2`, WIDTH, INNER);
      for (const part of ['sa', 'output']) norm(`${layer}.${part}_layer_norm`);
    } else {
      const layer = `encoder.layer.${index}`;
      for (const part of ['self.query', 'self.key', 'self.value', 'output.dense'])
        affine(`${layer}.attention.${part}`);
      affine(`${layer}.intermediate.dense`, INNER);
      affine(`${layer}.output.dense`, WIDTH, INNER);
      for (const part of ['attention.output', 'output']) norm(`${layer}.${part}.LayerNorm`);
    }
  }
  if (prefix) tensors.set('classifier.bias', { shape: [3], values: new Float32Array(3) });
  return tensors;
}

function bytesOf(values: Float32Array, type: string): Uint8Array {
  if (type === 'F32') return new Uint8Array(values.buffer);
  const codes = Uint16Array.from(new Uint32Array(values.buffer), (bits, at) => {
    if (type === 'BF16') return bits >>> 16;
    const [sign, size] = [(bits >>> 16) & 0x8000, Math.abs(values[at])];
    return sign | (size < 2 ** -14 ? size * 2 ** 24 : ((bits & 0x7fffffff) >>> 13) - (112 << 10));
  });
  return new Uint8Array(codes.buffer);
}

function safetensorsOf(tensors: Tensors, dtype: string): Uint8Array {
  const header: Record<string, object> = { __metadata__: { format: 'pt' } };
  let end = 0;
  const parts = [...tensors].map(([name, { shape, values }]) => {
    const bytes = bytesOf(values, dtype);
    header[name] = { dtype, shape, data_offsets: [end, (end += bytes.length)] };
    return bytes;
  });
  const [size, text] = [Buffer.alloc(8), Buffer.from(JSON.stringify(header))];
  size.writeUInt32LE(text.length);
  return Buffer.concat([size, text, ...parts]);
}
