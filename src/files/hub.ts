// The only code that uses the network: requests about one model on Hugging Face.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import ky, { HTTPError, TimeoutError } from 'ky';
import * as v from 'valibot';
import { InputError } from '../base/problem';
import { COMMIT } from './encoder-cache';
import { errorCode } from './errors';

/** The hub's rate limits are over periods of five minutes. */
const RETRY = { limit: 5, maxRetryAfter: 300_000, backoffLimit: 8000 };
const TIMEOUT_MS = 60_000;

const RevisionSchema = v.object({ sha: v.pipe(v.string(), v.regex(COMMIT)) });
const FileSchema = v.object({
  path: v.string(),
  size: v.optional(v.number(), 0),
  /** Git's SHA-1 of a small file. */
  oid: v.string(),
  /** Git LFS's SHA-256 of a large file. */
  lfs: v.nullish(v.object({ oid: v.string() })),
});
export type HubFile = v.InferOutput<typeof FileSchema>;

const isSet = (flag = '') => /^(1|on|yes|true)$/i.test(flag);

/** The token that `hf auth login` has stored, looked for where Hugging Face's own client looks. */
function storedToken(): string | undefined {
  const { HF_TOKEN_PATH, HF_HOME, XDG_CACHE_HOME, HF_HUB_DISABLE_IMPLICIT_TOKEN } = process.env;
  if (isSet(HF_HUB_DISABLE_IMPLICIT_TOKEN)) return undefined;
  const home = HF_HOME || join(XDG_CACHE_HOME || '~/.cache', 'huggingface');
  const path = (HF_TOKEN_PATH || join(home, 'token')).replace(/^~(?=[\\/])/, homedir);
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    // Public models need no token, and a refusal says how to give one.
    return undefined;
  }
}

export class HubModel {
  private readonly hubUrl: string;
  private readonly host: string;
  private readonly token = process.env.HF_TOKEN?.trim() || storedToken();

  constructor(
    readonly name: string,
    private readonly signal?: AbortSignal,
    private readonly onWait?: (message: string) => void,
  ) {
    const { HF_ENDPOINT, HF_HUB_OFFLINE } = process.env;
    if (isSet(HF_HUB_OFFLINE)) this.fail('it has not been downloaded, and HF_HUB_OFFLINE is set');
    this.hubUrl = (HF_ENDPOINT?.trim() || 'https://huggingface.co').replace(/\/+$/, '');
    if (!/^https?:\/\//i.test(this.hubUrl) || !URL.canParse(this.hubUrl))
      this.fail('HF_ENDPOINT must be an address such as https://huggingface.co');
    if (this.token && !/^[!-~]+$/.test(this.token))
      this.fail('HF_TOKEN, or the file of `hf auth login`, holds no token');
    this.host = new URL(this.hubUrl).host;
  }

  fail(cause: string): never {
    throw new InputError(`${this.name}: ${cause}`);
  }

  async latestRevision(): Promise<string> {
    return (await this.ask('revision/main', RevisionSchema)).sha;
  }

  filesAt(revision: string): Promise<HubFile[]> {
    return this.ask(`tree/${revision}`, v.array(FileSchema));
  }

  async *contentOf(revision: string, path: string): AsyncGenerator<Uint8Array> {
    try {
      const response = await this.get(`${this.name}/resolve/${revision}/${path}`);
      yield* (response.body ?? []) as AsyncIterable<Uint8Array>;
    } catch (error) {
      this.explain(error, path);
    }
  }

  private ask<Answer>(question: string, schema: v.GenericSchema<unknown, Answer>) {
    return this.get(`api/models/${this.name}/${question}`)
      .json()
      .then((answer) => v.parse(schema, answer))
      .catch((error: unknown) => this.explain(error));
  }

  /** fetch drops the token when it is redirected to another host. */
  private get(path: string) {
    return ky(`${this.hubUrl}/${path}`, {
      headers: this.token ? { authorization: `Bearer ${this.token}` } : {},
      signal: this.signal,
      timeout: TIMEOUT_MS,
      retry: {
        ...RETRY,
        shouldRetry: ({ error }) => (error instanceof HTTPError ? undefined : false),
      },
      hooks: { beforeRetry: [() => this.onWait?.(`${this.host} is busy; trying again`)] },
    });
  }

  private explain(error: unknown, file?: string): never {
    this.signal?.throwIfAborted();
    if (error instanceof HTTPError) this.fail(this.refusal(error.response.status, file));
    if (error instanceof TimeoutError) this.fail(`${this.host} does not answer; try again`);
    if (file) this.fail(`the connection to ${this.host} was cut; try again`);
    const code = errorCode(error instanceof Error ? error.cause : undefined);
    return this.fail(
      code
        ? `no such folder, and ${this.host} cannot be reached (${code}); check the connection, or download the model another way and give its folder`
        : `${this.host} does not answer as Hugging Face does; is a proxy in the way?`,
    );
  }

  private refusal(status: number, file: string | undefined): string {
    const access = this.token
      ? 'check that your token gives access to it'
      : 'set HF_TOKEN or run `hf auth login`';
    // To a stranger, the hub says 401 of a model that does not exist.
    if (!file && [401, 403, 404].includes(status))
      return `no such folder, and ${this.host} shows no such model (HTTP ${status}); check the spelling, and if the model is private, ${access}`;
    if (status === 401 || status === 403)
      return `${this.host} refuses access (HTTP ${status}); accept the model's terms there, and ${access}`;
    const advice = status === 429 || status >= 500 ? '; try again later' : '';
    return `${this.host} answered HTTP ${status}${file ? ` for ${file}` : ''}${advice}`;
  }
}
