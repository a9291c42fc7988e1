// Our kernels beside onnxruntime-web, each in a new process, on one thread, on sentences of news.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { readData } from '../../scripts/data';
import { startTable } from '../../scripts/eval/markdown';
import { wordsOf } from '../../scripts/models/corpora';
import { loadBundledEncoder, openEncoder } from '../../src/files/encoders';
import { KERNELS } from '../../src/kernels/kernels.generated';
import { benchFolder, builtLibrary, median } from './measure';
import { type KernelTimes, profileOf, type Reached, TIME_KERNELS } from './profile';

const SENTENCES = 400;
const RUNS = 3;
const TARGET = 4480;
const ONNX_RUNTIME = 'onnxruntime-web@1.31.1';
const ONNX_MODEL = 'Xenova/all-MiniLM-L6-v2/resolve/main/onnx/model_quantized.onnx';
const PRETRAINED = 'sentence-transformers/all-MiniLM-L6-v2';
const folder = benchFolder('onnx');
const inputFile = join(folder, 'input.json');

type Input = { words: string[]; ids: number[] };
interface Measured {
  figures: [speed: number, firstMs: number, megabytes: number];
  milliseconds: number;
  kernels: KernelTimes;
}
declare const takeKernelTimes: (() => KernelTimes) | undefined;
type Tag = (input: Input) => unknown;

/** Each opens what it needs, and gives what reads a sentence. */
const SYSTEMS: Record<string, () => Promise<Tag>> = {
  'MiniLM-L6, onnxruntime-web': async () => {
    const ort = createRequire(inputFile)('onnxruntime-web');
    ort.env.wasm.numThreads = 1;
    const session = await ort.InferenceSession.create(readFileSync(join(folder, 'model.onnx')));
    const tensor = (values: number[]) =>
      new ort.Tensor('int64', BigInt64Array.from(values, BigInt), [1, values.length]);
    return ({ ids }) =>
      session.run({
        input_ids: tensor(ids),
        attention_mask: tensor(ids.map(() => 1)),
        token_type_ids: tensor(ids.map(() => 0)),
      });
  },
  'MiniLM-L6, our kernels': async () => {
    const encoder = await openEncoder(PRETRAINED);
    return ({ words }) => encoder.encode(words);
  },
  '`en-minilm-1`, our kernels': async () => {
    const encoder = await loadBundledEncoder();
    return ({ words }) => encoder.encode(words);
  },
  'All three models on it, from the library': async () => {
    const names = ['en-upos-accurate', 'en-xpos-accurate', 'en-entities'];
    const models = await Promise.all(names.map((name) => builtLibrary().loadModel(name)));
    return ({ words }) => models.map((model) => model.tagWords(words, { marginals: true }));
  },
};

async function measure(name: string): Promise<void> {
  const [first, ...rest]: Input[] = JSON.parse(readFileSync(inputFile, 'utf8'));
  const [before, started] = [process.memoryUsage.rss(), performance.now()];
  const tag = await SYSTEMS[name]!();
  await tag(first!);
  const kernelTimes = () => (typeof takeKernelTimes === 'function' ? takeKernelTimes() : {});
  kernelTimes();
  const ready = performance.now();
  for (const input of rest) await tag(input);
  const milliseconds = performance.now() - ready;
  const speed = (1000 * rest.flatMap(({ words }) => words).length) / milliseconds;
  const figures = [speed, ready - started, (process.memoryUsage.rss() - before) / 2 ** 20];
  console.log(JSON.stringify({ figures, milliseconds, kernels: kernelTimes() }));
}

function measured(name: string, nodeArgs: string[] = []): Measured {
  const args = [...nodeArgs, ...process.execArgv, __filename, name];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

async function prepare(): Promise<void> {
  if (!existsSync(join(folder, 'model.onnx'))) {
    writeFileSync(join(folder, 'package.json'), '{}');
    execSync(`npm install --ignore-scripts ${ONNX_RUNTIME}`, { cwd: folder, stdio: 'pipe' });
    const response = await fetch(
      `${process.env.HF_ENDPOINT ?? 'https://huggingface.co'}/${ONNX_MODEL}`,
    );
    if (!response.ok) throw new Error(`${ONNX_MODEL}: ${response.status}`);
    writeFileSync(join(folder, 'model.onnx'), new Uint8Array(await response.arrayBuffer()));
  }
  await openEncoder(PRETRAINED, { mayDownload: true });
  const { cutter } = await loadBundledEncoder();
  const inputs = (await readData('news/dev.iob2'))
    .slice(0, SENTENCES)
    .map(wordsOf)
    .map((words) => ({
      words,
      ids: [cutter.start, ...words.flatMap((word) => cutter.piecesOf(word)), cutter.end],
    }));
  writeFileSync(inputFile, JSON.stringify(inputs));
}

export async function encoder(): Promise<Reached[]> {
  await prepare();
  const row = startTable(`The encoder, under Node ${process.versions.node}`, [
    'System',
    'Words a second',
    'First sentence, ms',
    'Added memory, MB',
  ]);
  const speeds = Object.keys(SYSTEMS).map((name) => {
    const runs = Array.from({ length: RUNS }, () => measured(name).figures);
    const figures = [0, 1, 2].map((at) => median(runs.map((run) => run[at]!)));
    row(name, ...figures.map((figure) => figure.toFixed(0)));
    return figures[0]!;
  });
  const { size } = statSync(
    join(folder, 'node_modules/onnxruntime-web/dist/ort-wasm-simd-threaded.wasm'),
  );
  console.log(`\nWebAssembly: onnxruntime-web ${size} bytes, ours ${atob(KERNELS).length} bytes`);
  const { kernels, milliseconds } = measured(Object.keys(SYSTEMS).at(-1)!, TIME_KERNELS);
  const spelled = (speed: number) => (Math.round(speed / 10) * 10).toLocaleString('en');
  return [
    {
      work: 'Three models on the encoder, words a second',
      figure: spelled(speeds.at(-1)!),
      target: spelled(TARGET),
      limit: `${spelled((speeds.at(-1)! * milliseconds) / kernels.multiply!)}: the products alone`,
      remains: profileOf(kernels, milliseconds).remains,
    },
  ];
}

if (process.argv[1] === __filename) void measure(process.argv[2]!);
