// The only code that uses the network: requests about one model on Hugging Face.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { InputError } from '../base/problem';
import { COMMIT } from './encoder-cache';
import { errorCode } from './errors';

const SILENCE_SECONDS = 60;
const MAX_ANSWER_BYTES = 16e6;
/** The answers of a server that is busy, or down for a moment. */
const PASSING = [429, 500, 502, 503, 504];
const MOST_RETRIES = 5;
/** Without advice from the server, waits double from one second up to this. */
const LONGEST_BACKOFF_SECONDS = 8;
/** The hub's rate limits are over periods of five minutes. */
const LONGEST_WAIT_SECONDS = 300;

const RevisionSchema = v.object({ sha: v.pipe(v.string(), v.regex(COMMIT)) });
const FileSchema = v.object({
  path: v.string(),
  size: v.optional(v.number(), 0),
  /** Git's SHA-1 of a small file. */
  oid: v.string(),
  /** The SHA-256 of a large one. */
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

/** How long a server asks to be left alone: `Retry-After`, or the `t` of the hub's `RateLimit`. */
function advisedSeconds({ headers, status }: Response): number | undefined {
  const after = headers.get('retry-after') ?? '';
  const reset = status === 429 ? /\bt=(\d+)/.exec(headers.get('ratelimit') ?? '')?.[1] : undefined;
  const seconds = /^\d+$/.test(after) ? Number(after) : (Date.parse(after) - Date.now()) / 1000;
  return Number.isNaN(seconds)
    ? reset === undefined
      ? reset
      : Number(reset)
    : Math.max(0, seconds);
}

export class HubModel {
  private readonly endpoint: string;
  private readonly host: string;
  private readonly token = process.env.HF_TOKEN?.trim() || storedToken();

  constructor(
    readonly name: string,
    private readonly signal?: AbortSignal,
    private readonly onWait?: (message: string) => void,
  ) {
    const { HF_ENDPOINT, HF_HUB_OFFLINE } = process.env;
    if (isSet(HF_HUB_OFFLINE)) this.fail('it has not been downloaded, and HF_HUB_OFFLINE is set');
    this.endpoint = (HF_ENDPOINT?.trim() || 'https://huggingface.co').replace(/\/+$/, '');
    if (!/^https?:\/\//i.test(this.endpoint) || !URL.canParse(this.endpoint))
      this.fail('HF_ENDPOINT must be an address such as https://huggingface.co');
    if (this.token && !/^[!-~]+$/.test(this.token))
      this.fail('HF_TOKEN, or the file of `hf auth login`, holds no token');
    this.host = new URL(this.endpoint).host;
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

  contentOf(revision: string, file: string): AsyncGenerator<Uint8Array> {
    return this.get(`${this.name}/resolve/${revision}/${file}`, file);
  }

  private async ask<Answer>(question: string, schema: v.GenericSchema<unknown, Answer>) {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.get(`api/models/${this.name}/${question}`)) {
      if ((size += chunk.length) > MAX_ANSWER_BYTES) break;
      chunks.push(chunk);
    }
    const text = Buffer.concat(chunks).toString();
    const answer = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
    if (answer.success) return answer.output;
    return this.fail(`${this.host} does not answer as Hugging Face does; is a proxy in the way?`);
  }

  private async *get(path: string, file?: string): AsyncGenerator<Uint8Array> {
    for (let retries = 0; ; retries++) {
      const refused = yield* this.attempt(path);
      if (!refused) return;
      const { status } = refused;
      const seconds = advisedSeconds(refused) ?? Math.min(2 ** retries, LONGEST_BACKOFF_SECONDS);
      if (!PASSING.includes(status) || retries === MOST_RETRIES || seconds > LONGEST_WAIT_SECONDS)
        this.fail(this.refusal(status, file));
      this.onWait?.(
        `${this.host} is busy (HTTP ${status}); trying again in ${Math.ceil(seconds)} s`,
      );
      await sleep(1000 * seconds, undefined, { signal: this.signal });
    }
  }

  /** Yields the answer's bytes, or returns an answer that is a refusal. */
  private async *attempt(path: string): AsyncGenerator<Uint8Array, Response | undefined> {
    const request = new AbortController();
    const stop = () => request.abort();
    const silence = setTimeout(stop, SILENCE_SECONDS * 1000);
    this.signal?.addEventListener('abort', stop);
    let isAnswered = false;
    try {
      this.signal?.throwIfAborted();
      // fetch drops the token when it is redirected to another host.
      const response = await fetch(`${this.endpoint}/${path}`, {
        headers: this.token ? { authorization: `Bearer ${this.token}` } : {},
        signal: request.signal,
      });
      isAnswered = true;
      if (!response.ok) return response;
      for await (const chunk of response.body ?? []) {
        silence.refresh();
        yield chunk as Uint8Array;
      }
      return undefined;
    } catch (error) {
      this.signal?.throwIfAborted();
      if (request.signal.aborted)
        this.fail(`${this.host} sent nothing for ${SILENCE_SECONDS} seconds; try again`);
      if (isAnswered) this.fail(`the connection to ${this.host} was cut; try again`);
      const code = errorCode(error instanceof Error ? error.cause : undefined);
      return this.fail(
        `no such folder, and ${this.host} cannot be reached${code ? ` (${code})` : ''}; check the connection, or download the model another way and give its folder`,
      );
    } finally {
      clearTimeout(silence);
      this.signal?.removeEventListener('abort', stop);
      stop();
    }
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
