import { createHash } from 'node:crypto';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import type { Files } from '../encoder/tiny-models';
import { scratchFolder } from './scratch';

export const HUB_MODEL = 'someone/tiny';

/** Serves one model as Hugging Face does, and points the environment at it and an empty cache. */
export async function mockHub(files: Files) {
  const hub = {
    cache: scratchFolder(),
    /** The last is the latest. */
    revisions: new Map([['a'.repeat(40), files]]),
    requests: [] as string[],
    /** The status and headers of the next answers. */
    refusals: [] as [number, Record<string, string>?][],
    token: undefined as string | undefined,
    sendWeights: (response: ServerResponse, bytes: Buffer): unknown => response.end(bytes),
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  const server = createServer(({ url = '', headers }, response) => {
    hub.requests.push(url);
    if (hub.refusals[0]) return response.writeHead(...hub.refusals.shift()).end();
    if (hub.token && headers.authorization !== `Bearer ${hub.token}`)
      return response.writeHead(401).end();
    if (url === `/api/models/${HUB_MODEL}/revision/main`)
      return response.end(JSON.stringify({ sha: [...hub.revisions.keys()].at(-1) }));
    const [, kind, revision, name] = /\/(tree|resolve|stored)\/(\w+)\/?(.*)/.exec(url) ?? [];
    const found = hub.revisions.get(revision);
    if (!found) return response.writeHead(404).end();
    if (kind === 'tree') return response.end(JSON.stringify(Object.entries(found).map(entryOf)));
    if (kind === 'stored') return hub.sendWeights(response, Buffer.from(found[name]));
    if (name !== 'model.safetensors') return response.end(found[name]);
    return response.writeHead(302, { location: `/stored/${revision}/${name}` }).end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  vi.stubEnv('HF_ENDPOINT', `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  vi.stubEnv('MARGINALIA_CACHE', hub.cache);
  vi.stubEnv('HF_HOME', scratchFolder());
  for (const name of ['HF_TOKEN', 'HF_TOKEN_PATH', 'HF_HUB_DISABLE_IMPLICIT_TOKEN'])
    vi.stubEnv(name, '');
  vi.stubEnv('HF_HUB_OFFLINE', '');
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await hub.close();
  });
  return hub;
}

function entryOf([path, content]: [string, string | Uint8Array]) {
  const bytes = Buffer.from(content);
  const oid = createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  const lfs = { oid: createHash('sha256').update(bytes).digest('hex') };
  return {
    type: 'file',
    path,
    size: bytes.length,
    oid,
    ...(typeof content !== 'string' && { lfs }),
  };
}
