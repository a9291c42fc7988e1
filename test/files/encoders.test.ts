import { cpSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Encoder } from '../../src/encoder/encoder';
import { findEncoder, loadBundledEncoder, openEncoder } from '../../src/files/encoders';
import { loadModelFile, saveModelFile } from '../../src/files/models';
import { decode } from '../../src/models/decode';
import type { Model } from '../../src/models/model';
import { openModel } from '../../src/models/open';
import { VECTOR_CHAIN } from '../../src/models/vectors/scorer';
import { vectorWeightsOf, withVectorWeights } from '../../src/models/vectors/weights';
import { SENTENCES, tinyModel, type Files } from '../encoder/tiny-models';
import { HUB_MODEL, mockHub } from './mock-hub';
import { scratchFolder } from './scratch';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, statfs: vi.fn(real.statfs) };
});

const [BERT, OTHER] = [tinyModel('bert'), tinyModel('roberta')];
const under = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, file]) => [`${folder}/${name}`, file]));
const download = (name = HUB_MODEL) => openEncoder(name, { mayDownload: true });
const tagsOf = (model: Model) => decode(model, { words: SENTENCES[0] }).tags;
const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? [entry.name] : []))
    .sort();

async function refusalOf(work: Promise<unknown>): Promise<string> {
  const error = await work.catch((thrown: unknown) => thrown);
  expect(error).toHaveProperty('name', 'InputError');
  return (error as Error).message;
}

function workIn(folder: string): void {
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}

/** A bundled model, with its head replaced by one for this encoder. */
async function modelOn(encoder: Encoder): Promise<Model> {
  const { info, parameters } = await loadModelFile('en-upos-accurate');
  const length = info.tags.length * encoder.vectorSize;
  const weights = Float32Array.from({ length }, (_, at) => Math.sin(at * at));
  const head = vectorWeightsOf(weights, new Float32Array(info.tags.length), [0]);
  const changed = withVectorWeights(parameters, VECTOR_CHAIN, head);
  return openModel({ ...info, encoder: encoder.reference }, changed, encoder);
}

describe('a name', () => {
  it('may be that of a bundled encoder', async () => {
    const encoder = await openEncoder('en-minilm-1');
    expect(encoder).toBe(await loadBundledEncoder());
    expect(await findEncoder(encoder.reference)).toBe(encoder);
  });

  it('gives one object for a folder, until its files change', async () => {
    const root = scratchFolder(under('models/tiny', BERT));
    workIn(root);
    const [first, second] = await Promise.all(
      ['models/tiny', join(root, 'models/tiny/')].map((name) => openEncoder(name)),
    );
    expect(second).toBe(first);
    writeFileSync('models/tiny/tokenizer_config.json', '{"do_lower_case":false}');
    expect((await openEncoder('models/tiny')).checksum).not.toBe(first.checksum);
  });

  it.each([
    ['models/tyni', 'models/tyni: no such folder. To download a model of this name, give https:'],
    ['modles/tiny', 'did you mean models/tiny?'],
    ['./someone/tiny', './someone/tiny: no such folder'],
    ['../nowhere-at-all', 'no such folder'],
    ['a/b/c', 'a/b/c: no such folder'],
    ['en-minilm', 'no such encoder; give en-minilm-1, a folder, or'],
    ['', 'no such encoder'],
    ['models/tiny/config.json', 'this is a file; an encoder is a folder, as models/tiny'],
    ['models', 'models: there is no config.json'],
  ])('such as "%s" is refused without asking the hub', async (name, cause) => {
    const hub = await mockHub(BERT);
    workIn(scratchFolder(under('models/tiny', BERT)));
    expect(await refusalOf(download(name))).toContain(cause);
    expect(hub.requests).toEqual([]);
  });

  it('is on the hub if it is an address, whatever folders there are', async () => {
    await mockHub(BERT);
    workIn(scratchFolder({ 'someone/notes.txt': '' }));
    expect((await download(`https://huggingface.co/${HUB_MODEL}`)).name).toBe(HUB_MODEL);
  });
});

describe('opening a folder', () => {
  it('can be cancelled without harm to another caller', async () => {
    const [folder, stop] = [scratchFolder(BERT), new AbortController()];
    let other: Promise<Encoder> | undefined;
    const onProgress = (fraction: number) => {
      other ??= openEncoder(folder);
      if (fraction > 0.6) stop.abort();
    };
    const cancelled = openEncoder(folder, { signal: stop.signal, onProgress });
    await expect(cancelled).rejects.toHaveProperty('name', 'AbortError');
    expect(await other).toHaveProperty('width', 32);
  });

  it('refuses a huge file unread', async () => {
    const folder = scratchFolder(BERT);
    truncateSync(join(folder, 'tokenizer.json'), 65e6);
    expect(await refusalOf(openEncoder(folder))).toContain('tokenizer.json: the file is too large');
  });
});

describe('a download', () => {
  it('happens only if allowed, shows progress, and happens once', async () => {
    const hub = await mockHub({ ...BERT, 'pytorch_model.bin': 'unwanted' });
    expect(await refusalOf(openEncoder(HUB_MODEL))).toContain('has been downloaded');
    expect(hub.requests).toEqual([]);
    const onProgress = vi.fn();
    const encoder = await openEncoder(HUB_MODEL, { mayDownload: true, onProgress });
    expect(onProgress).toHaveBeenCalledWith(1, expect.stringMatching(/^Downloading someone.tiny/));
    expect(filesIn(hub.cache)).toEqual(Object.keys(BERT).sort());
    const { checksum } = await openEncoder(scratchFolder(BERT));
    expect(encoder.reference).toEqual({ name: HUB_MODEL, checksum, revision: 'a'.repeat(40) });
    await hub.close();
    expect(await openEncoder(HUB_MODEL)).toBe(encoder);
    expect(await download()).toBe(encoder);
  });

  it('sends the token', async () => {
    const hub = await mockHub(BERT);
    hub.token = 'hf_test';
    expect(await refusalOf(download())).toMatch(/HTTP 401.*set HF_TOKEN/);
    vi.stubEnv('HF_TOKEN', 'hf_test\n');
    expect((await download()).name).toBe(HUB_MODEL);
  });

  it('sends the token of a login, unless told not to', async () => {
    const hub = await mockHub(BERT);
    hub.token = 'hf_stored';
    vi.stubEnv('HF_HOME', scratchFolder({ token: 'hf_stored\n' }));
    vi.stubEnv('HF_HUB_DISABLE_IMPLICIT_TOKEN', '1');
    expect(await refusalOf(download())).toContain('HTTP 401');
    vi.stubEnv('HF_HUB_DISABLE_IMPLICIT_TOKEN', '');
    expect((await download()).name).toBe(HUB_MODEL);
  });

  it('waits for a busy server, but not for long', async () => {
    const hub = await mockHub(BERT);
    hub.refusals = Array(6).fill([503, { 'retry-after': '0' }]);
    expect(await refusalOf(download())).toContain('HTTP 503; try again later');
    hub.refusals = [[503], [429, { 'retry-after': '0' }]];
    const onProgress = vi.fn();
    expect((await openEncoder(HUB_MODEL, { mayDownload: true, onProgress })).name).toBe(HUB_MODEL);
    expect(onProgress.mock.calls.filter(([, text]) => text.includes('is busy'))).toHaveLength(2);
  });

  it('says why it cannot begin', async () => {
    const hub = await mockHub(BERT);
    expect(await refusalOf(download('someone/tyni'))).toMatch(/no such model .HTTP 404/);
    vi.mocked(statfs).mockResolvedValueOnce({ blocks: 9, bavail: 1, bsize: 4096 } as never);
    expect(await refusalOf(download())).toMatch(/the disk is full.*MARGINALIA_CACHE/);
    await hub.close();
    expect(await refusalOf(download())).toContain('cannot be reached');
    vi.stubEnv('HF_ENDPOINT', 'mirror');
    expect(await refusalOf(download())).toContain('HF_ENDPOINT must be an address');
    vi.stubEnv('HF_HUB_OFFLINE', '1');
    expect(await refusalOf(download())).toContain('HF_HUB_OFFLINE is set');
  });

  it('does not fetch the weights of a model that cannot be run', async () => {
    const hub = await mockHub(tinyModel('bert', { config: { model_type: 'gpt2' } }));
    expect(await refusalOf(download())).toContain('of type "gpt2"');
    expect(hub.requests.join()).not.toContain('safetensors');
    expect(filesIn(hub.cache)).toEqual([]);
  });

  type Send = Awaited<ReturnType<typeof mockHub>>['sendWeights'];
  it.each<[string, Send]>([
    ['was cut; try', (to, bytes) => to.write(bytes.subarray(0, 999), () => to.destroy())],
    ['was cut short', (to, bytes) => to.end(bytes.subarray(0, 999))],
    ['does not have the checksum', (to, bytes) => to.end(bytes.fill(0, 9000, 9004))],
    [
      'HTTP 503 for model.safetensors; try again later',
      (to) => to.writeHead(503, { 'retry-after': '0' }).end(),
    ],
    ["accept the model's terms", (to) => to.writeHead(403).end()],
  ])('that fails with "%s" leaves no weights, and can be repeated', async (cause, send) => {
    const hub = await mockHub(BERT);
    const { sendWeights } = hub;
    hub.sendWeights = send;
    expect(await refusalOf(download())).toContain(cause);
    expect(filesIn(hub.cache)).toEqual(['config.json', 'tokenizer.json']);
    hub.sendWeights = sendWeights;
    expect((await download()).width).toBe(32);
  });

  it('can be cancelled, and clears what a killed one left', async () => {
    const [hub, stop] = [await mockHub(BERT), new AbortController()];
    const folder = join(hub.cache, 'encoders/someone--tiny', 'a'.repeat(40));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, '.marginalia-old.tmp'), '');
    utimesSync(join(folder, '.marginalia-old.tmp'), 0, 0);
    hub.sendWeights = (to, bytes) => to.write(bytes.subarray(0, 999), () => stop.abort());
    const cancelled = openEncoder(HUB_MODEL, { mayDownload: true, signal: stop.signal });
    await expect(cancelled).rejects.toHaveProperty('name', 'AbortError');
    expect(filesIn(hub.cache)).toEqual(['config.json', 'tokenizer.json']);
  });
});

describe('a saved model', () => {
  async function project() {
    const root = scratchFolder(under('team/encoders/tiny', BERT));
    const [folder, path] = [join(root, 'team/encoders/tiny'), join(root, 'team/m/a.marginalia')];
    const model = await modelOn(await openEncoder(folder));
    await saveModelFile(path, model);
    return { root, folder, path, tags: tagsOf(model) };
  }

  it('finds a folder that has moved with it, and passes on where it is', async () => {
    const { root, tags } = await project();
    renameSync(join(root, 'team'), join(root, 'clone'));
    const model = await loadModelFile(join(root, 'clone/m/a.marginalia'));
    expect(tagsOf(model)).toEqual(tags);
    expect(await findEncoder(model.info.encoder)).toBe(model.encoder);
  });

  it('finds a folder that has stayed behind, or was put beside it', async () => {
    const { folder, path, tags } = await project();
    const elsewhere = scratchFolder();
    cpSync(path, join(elsewhere, 'a.marginalia'));
    expect(tagsOf(await loadModelFile(join(elsewhere, 'a.marginalia')))).toEqual(tags);
    renameSync(folder, join(elsewhere, 'tiny'));
    expect(tagsOf(await loadModelFile(join(elsewhere, 'a.marginalia')))).toEqual(tags);
  });

  it('says what is missing, and takes the folder that the user gives', async () => {
    const { root, folder, path, tags } = await project();
    const encoder = join(root, 'renamed');
    renameSync(folder, encoder);
    const message = await refusalOf(loadModelFile(path));
    expect(message).toMatch(/a\.marginalia: it needs the encoder "tiny" with checksum.*--encoder$/);
    expect(message).toContain(`${folder}: no such folder`);
    expect(tagsOf(await loadModelFile(path, { encoder }))).toEqual(tags);
  });

  it('refuses another encoder', async () => {
    const { folder, path } = await project();
    for (const encoder of [scratchFolder(OTHER), 'en-minilm-1'])
      expect(await refusalOf(loadModelFile(path, { encoder }))).toMatch(/"tiny".*another encoder/);
    writeFileSync(join(folder, 'tokenizer_config.json'), '{"do_lower_case":false}');
    expect(await refusalOf(loadModelFile(path))).toContain(`${folder}: this is another encoder`);
  });

  it('downloads only an encoder that the user names, and then its own revision', async () => {
    const [hub, path] = [await mockHub(BERT), join(scratchFolder(), 'a.marginalia')];
    const model = await modelOn(await download());
    await saveModelFile(path, model);
    rmSync(hub.cache, { recursive: true });
    hub.revisions.set('b'.repeat(40), OTHER);
    hub.requests = [];
    const message = await refusalOf(loadModelFile(path, { mayDownload: true }));
    expect(message).toMatch(/someone--tiny: not downloaded.*--encoder someone\/tiny$/);
    expect(hub.requests).toEqual([]);
    const latest = await download();
    await loadModelFile(path, { encoder: HUB_MODEL, mayDownload: true });
    await hub.close();
    expect(tagsOf(await loadModelFile(path))).toEqual(tagsOf(model));
    expect(await openEncoder(HUB_MODEL)).toBe(latest);
  });
});
