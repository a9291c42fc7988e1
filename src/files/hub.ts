// The only code that uses the network: requests about one model on Hugging Face.
import * as v from 'valibot';
import { InputError } from '../base/problem';
import { COMMIT } from './encoder-cache';
import { errorCode } from './errors';

const SILENCE_SECONDS = 60;
const MAX_ANSWER_BYTES = 16e6;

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

export class HubModel {
  private readonly endpoint: string;
  private readonly host: string;
  private readonly token = process.env.HF_TOKEN?.trim();

  constructor(
    readonly name: string,
    private readonly signal?: AbortSignal,
  ) {
    const { HF_ENDPOINT, HF_HUB_OFFLINE = '' } = process.env;
    if (/^(1|on|yes|true)$/i.test(HF_HUB_OFFLINE))
      this.fail('it has not been downloaded, and HF_HUB_OFFLINE is set');
    this.endpoint = (HF_ENDPOINT?.trim() || 'https://huggingface.co').replace(/\/+$/, '');
    if (!/^https?:\/\//i.test(this.endpoint) || !URL.canParse(this.endpoint))
      this.fail('HF_ENDPOINT must be an address such as https://huggingface.co');
    if (this.token && !/^[!-~]+$/.test(this.token)) this.fail('HF_TOKEN is not a token');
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
      if (!response.ok) this.fail(this.refusal(response.status, file));
      for await (const chunk of response.body ?? []) {
        silence.refresh();
        yield chunk as Uint8Array;
      }
    } catch (error) {
      this.signal?.throwIfAborted();
      if (error instanceof InputError) throw error;
      if (request.signal.aborted)
        this.fail(`${this.host} sent nothing for ${SILENCE_SECONDS} seconds; try again`);
      if (isAnswered) this.fail(`the connection to ${this.host} was cut; try again`);
      const code = errorCode(error instanceof Error ? error.cause : undefined);
      this.fail(
        `no such folder, and ${this.host} cannot be reached${code ? ` (${code})` : ''}; check the connection, or download the model another way and give its folder`,
      );
    } finally {
      clearTimeout(silence);
      this.signal?.removeEventListener('abort', stop);
      stop();
    }
  }

  private refusal(status: number, file: string | undefined): string {
    const access = this.token ? 'check that HF_TOKEN gives access to it' : 'set HF_TOKEN';
    // To a stranger, the hub says 401 of a model that does not exist.
    if (!file && [401, 403, 404].includes(status))
      return `no such folder, and ${this.host} shows no such model (HTTP ${status}); check the spelling, and if the model is private, ${access}`;
    if (status === 401 || status === 403)
      return `${this.host} refuses access (HTTP ${status}); accept the model's terms there, and ${access}`;
    const advice = status === 429 || status >= 500 ? '; try again later' : '';
    return `${this.host} answered HTTP ${status}${file ? ` for ${file}` : ''}${advice}`;
  }
}
