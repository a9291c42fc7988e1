import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openEncoder } from '../../src/files/encoders';
import { scratchFolder } from '../files/scratch';
import { KINDS, SENTENCES, tinyModel, type Files, type Kind } from './tiny-models';

const open = (files: Files) => openEncoder(scratchFolder(files));
const reference: Record<Kind, { pieces: number[][]; vectors: number[][] }[]> = JSON.parse(
  readFileSync(join(__dirname, 'fixtures/transformers.json'), 'utf8'),
);

/** Users' models depend on these. If one changes, the code is wrong: never update them. */
const RELEASED: Record<Kind, { checksum: string; vectors: string }> = {
  bert: {
    checksum: '3a3745a0a4c2c1074253d1fc022ece2e0e3dd3425b7b95ff4bf8bdf9a5269106',
    vectors: '34df040c6821faa3',
  },
  'bert-cased': {
    checksum: '6e44b1d76b4693cdd586842c91e4ed54491faf5d38544a95a629ffc349ae5f85',
    vectors: '6e760f4679c3c94a',
  },
  distilbert: {
    checksum: '1068bad12f6852d4f4fc46cb4db2e65cf20bd91323bf8ac18632048d731ca8d9',
    vectors: '46eb9fe2989fca98',
  },
  roberta: {
    checksum: '8e0f6bdc04a53d30023aa6a59bc3af44e1e92690e2ddc56326948ea3dab5857e',
    vectors: '7ed83821a2c69a73',
  },
  'xlm-roberta': {
    checksum: '3bb2b1cd45a19723bcc23e1267628d3fd5fd0158643de030cc5895a7c983f7ea',
    vectors: '89c9a41ae43660df',
  },
};

describe.each(KINDS)('%s', (kind) => {
  it('gives the pieces and vectors that the transformers library does', async () => {
    const encoder = await open(tinyModel(kind));
    SENTENCES.forEach((words, index) => {
      const { pieces, vectors } = reference[kind][index];
      expect(words.map((word) => encoder.cutter.piecesOf(word))).toEqual(pieces);
      const found = encoder.encode(words);
      const gaps = vectors.flat().map((value, at) => Math.abs(value - found[at]));
      expect(found).toHaveLength(gaps.length);
      expect(Math.max(...gaps)).toBeLessThanOrEqual(2);
    });
  });

  it('keeps its released checksum and vectors, also beyond one window', async () => {
    const encoder = await open(tinyModel(kind));
    const vectors = encoder.encode([...SENTENCES, ...SENTENCES, ['', 'dog'.repeat(999)]].flat());
    expect({
      checksum: encoder.checksum,
      vectors: createHash('sha256').update(vectors).digest('hex').slice(0, 16),
    }).toEqual(RELEASED[kind]);
  });

  it('is the same encoder after Windows has saved its text files', async () => {
    const files = tinyModel(kind);
    for (const [name, text] of Object.entries(files)) {
      if (typeof text !== 'string') continue;
      const saved = `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`;
      files[name] = name === 'config.json' ? Buffer.from(saved, 'utf16le') : saved;
    }
    expect((await open(files)).checksum).toBe(RELEASED[kind].checksum);
  });
});

it('has a checksum that follows all that decides the vectors, and nothing else', async () => {
  const bert = tinyModel('bert');
  const others = [
    tinyModel('bert', { config: { num_attention_heads: 1 } }),
    tinyModel('bert', { change: (all) => all.get('embeddings.LayerNorm.bias').values.fill(0) }),
    { ...bert, 'tokenizer.json': String(bert['tokenizer.json']).replace('"dog"', '"cat"') },
    { ...bert, 'tokenizer_config.json': '{"do_lower_case":false}' },
  ];
  for (const files of others) expect((await open(files)).checksum).not.toBe(RELEASED.bert.checksum);
  const same = { ...tinyModel('bert', { config: { transformers_version: '9' } }), 'README.md': '' };
  const tokenizer = JSON.parse(String(bert['tokenizer.json']));
  tokenizer.model = Object.fromEntries(Object.entries(tokenizer.model).reverse());
  same['tokenizer.json'] = JSON.stringify(tokenizer);
  expect((await open(same)).checksum).toBe(RELEASED.bert.checksum);
});

it('takes a vocabulary with capitalised words as cased, if no settings say', async () => {
  const files = tinyModel('distilbert');
  const { cutter } = await open({ ...files, 'vocab.txt': '[UNK]\n[CLS]\n[SEP]\ndog\nDog\n' });
  expect([cutter.piecesOf('dog'), cutter.piecesOf('Dog')]).toEqual([[3], [4]]);
});

it('gives zero for a number whose gain is all but zero', async () => {
  const gains = 'encoder.layer.3.output.LayerNorm.weight';
  const encoder = await open(
    tinyModel('bert', { change: (all) => all.get(gains).values.set([0, 1e-9]) }),
  );
  expect([...encoder.encode(['dog']).subarray(-encoder.width, 2 - encoder.width)]).toEqual([0, 0]);
});

describe('refuses', () => {
  const bert = tinyModel('bert');
  const weights = Buffer.from(bert['model.safetensors']);
  const set = (config: object) => tinyModel('bert', { config });
  const having = (name: string, content: string | Uint8Array) => ({ ...bert, [name]: content });
  const renaming = (name: string, other: string): Files =>
    Object.fromEntries(Object.entries(bert).map(([at, file]) => [at === name ? other : at, file]));
  const pointer = 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n';
  const cased = tinyModel('bert-cased');
  const vocabulary = String(cased['vocab.txt']);

  it.each<[string, Files]>([
    ['there is no config.json', {}],
    ['config.json:2:3: this model is of type "mpnet"', set({ model_type: 'mpnet' })],
    ['the activation is "relu"', set({ hidden_act: 'relu' })],
    ['has "relative_key" positions', set({ position_embedding_type: 'relative_key' })],
    ['is a decoder', set({ is_decoder: true })],
    ['each attention head is 8 wide', set({ num_attention_heads: 4 })],
    ['the model is too large', set({ hidden_size: 8192 })],
    ['"hidden_size" is missing', set({ hidden_size: undefined })],
    ['is 400 × 32, and by config.json should be 400 × 64', set({ hidden_size: 64 })],
    ['"encoder.layer.4.attention.self.query.weight" is missing', set({ num_hidden_layers: 5 })],
    ['only pytorch_model.bin', renaming('model.safetensors', 'pytorch_model.bin')],
    ['in shards', renaming('model.safetensors', 'model-00001-of-00002.safetensors')],
    ['neither tokenizer.json nor vocab.txt', renaming('tokenizer.json', 'spiece.model')],
    ['model.safetensors: this is a Git LFS pointer', having('model.safetensors', pointer)],
    ['tokenizer.json: this is a Git LFS pointer', having('tokenizer.json', pointer)],
    ['the file is empty', having('model.safetensors', '')],
    ['not a safetensors file', having('model.safetensors', '<!doctype html>')],
    ['the file is truncated', having('model.safetensors', weights.subarray(0, 100))],
    ['the file is truncated', having('model.safetensors', weights.subarray(0, -1))],
    [
      'is of type I32',
      having(
        'model.safetensors',
        Buffer.from(weights.toString('latin1').replace('F32', 'I32'), 'latin1'),
      ),
    ],
    [
      'not finite',
      tinyModel('bert', {
        change: (all) => all.get('encoder.layer.1.output.dense.weight').values.set([NaN], 5),
      }),
    ],
    ['tokenizer.json: the file is not valid JSON', having('tokenizer.json', '{"model":')],
    ['this is not a tokenizer: model is missing', having('tokenizer.json', '{}')],
    ['cannot be run: it has no vocabulary', having('tokenizer.json', '{"model":{}}')],
    ['it lacks [CLS]', { ...cased, 'vocab.txt': '[UNK]\nword\n' }],
    ['not UTF-8', { ...cased, 'vocab.txt': Buffer.from(`${vocabulary}é\n`, 'latin1') }],
    ['do not belong together', { ...cased, 'vocab.txt': 'word\n'.repeat(400) + vocabulary }],
    [
      'is for a BertJapaneseTokenizer',
      { ...cased, 'tokenizer_config.json': '{"tokenizer_class":"BertJapaneseTokenizer"}' },
    ],
  ])('with "%s"', async (cause, files) => {
    await expect(open(files)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(cause),
    });
  });
});
