import { setImmediate as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/problem';
import { CommandQueue } from '../../../src/base/command-queue';
import { Dropped, Engine } from '../../../src/workers/engine';
import { nodeThreads } from '../../../src/workers/node-thread';
import { Scheduler } from '../../../src/workers/thread/scheduler';
import { layerIdOf, modelsToShow } from '../../../src/models/fast-models';
import { tinyModel } from '../../views/fixtures';
import { hostLayerOf, localEngine } from './local-engine';

const layer = hostLayerOf(tinyModel());
const sentences = [{ words: ['the', 'dog', 'barks'] }];
const tagsFrom = async (engine: Engine, asking?) =>
  (await engine.ask('tag', [layer], { sentences }, asking))[0].tags.join(' ');

test('no worker starts until something is asked, and a model crosses to it once', async () => {
  const { engine, threads, posted } = localEngine();
  engine.keepOnly([]);
  expect(threads).toHaveLength(0);
  expect([await tagsFrom(engine), await tagsFrom(engine)]).toEqual(Array(2).fill('DET NOUN VERB'));
  expect(posted.map(({ type }) => type)).toEqual(['open', 'run', 'run']);
});

test('a model that was let go is opened again', async () => {
  const { engine, posted } = localEngine();
  await tagsFrom(engine);
  engine.keepOnly([]);
  expect(await tagsFrom(engine)).toBe('DET NOUN VERB');
  expect(posted.map(({ type }) => type)).toEqual(['open', 'run', 'close', 'open', 'run']);
});

test('urgent work overtakes long work, and dropped work stops', async () => {
  const scheduler = new Scheduler(pause);
  const log: string[] = [];
  function* endless(name: string) {
    for (;;) {
      if (log.at(-1) !== name) log.push(name);
      yield;
    }
  }
  function* short(name: string) {
    yield;
    log.push(name);
  }
  scheduler.add(1, 'background', endless('survey'));
  scheduler.add(2, 'background', short('export'));
  await expect.poll(() => log).toEqual(['survey']);
  scheduler.add(3, 'nearby', short('margin'));
  scheduler.add(4, 'visible', short('screen'));
  scheduler.add(5, 'asked', short('first key'));
  scheduler.add(6, 'asked', short('second key'));
  const overtaken = ['survey', 'first key', 'second key', 'screen', 'margin', 'survey'];
  await expect.poll(() => log).toEqual(overtaken);
  scheduler.cancel(1);
  await expect.poll(() => log).toEqual([...overtaken, 'export']);
});

test('a stale request is dropped on both sides', async () => {
  const { engine, posted } = localEngine();
  const controller = new AbortController();
  const stale = tagsFrom(engine, { signal: controller.signal });
  controller.abort();
  await expect(stale).rejects.toBeInstanceOf(Dropped);
  expect(posted.at(-1).type).toBe('cancel');
  expect(await tagsFrom(engine)).toBe('DET NOUN VERB');
});

test('a file that is no model fails with its cause, and the worker goes on', async () => {
  const { engine, threads } = localEngine();
  const opening = engine.open({ uri: 'LICENSE', file: 'LICENSE' });
  await expect(opening).rejects.toEqual(new InputError('LICENSE: this is not a Marginalia model'));
  expect(await tagsFrom(engine)).toBe('DET NOUN VERB');
  expect(threads).toHaveLength(1);
});

test('the next worker answers what a dead one was asked', async () => {
  const { engine, threads, restarts } = localEngine();
  const asked = tagsFrom(engine);
  threads[0].onEnd('out of memory');
  threads[0].onEnd('exit code 1');
  expect(await asked).toBe('DET NOUN VERB');
  expect(restarts).toEqual(['out of memory']);
});

test('a worker that cannot start is not tried for ever', async () => {
  const restarts: string[] = [];
  const engine = new Engine({
    startThread: nodeThreads('./no-such-worker.js'),
    read: () => Promise.reject(new Error('unused')),
    onRestart: (cause) => restarts.push(cause),
  });
  await expect(tagsFrom(engine)).rejects.toThrow(/keeps stopping \(Cannot find module/);
  await expect(tagsFrom(engine)).rejects.toThrow(/keeps stopping/);
  expect(restarts).toHaveLength(2);
});

test('commands take their turns in order, also after a slow one and a failed one', async () => {
  const turns = new CommandQueue();
  const log: string[] = [];
  const all = Promise.allSettled([
    turns.move(() => pause().then(() => log.push('move'))),
    turns.take(() => Promise.reject(new Error('refused'))),
    turns.take(() => log.push(`correct, moving: ${turns.isMoving}`)),
  ]);
  expect([turns.isBusy, turns.isMoving]).toEqual([true, true]);
  await all;
  expect(log).toEqual(['move', 'correct, moving: false']);
  expect(turns.isBusy).toBe(false);
});

test('one setting swaps in the fast models, which share their twins’ corrections', () => {
  const listed = ['en-upos-accurate', 'en-upos', 'en-entities', 'mine.marginalia'];
  expect(modelsToShow(listed, false)).toEqual(listed.toSpliced(1, 1));
  expect(modelsToShow(listed, true)).toEqual(['en-upos', 'en-ner', 'mine.marginalia']);
  expect(modelsToShow(['en-xpos', 'en-ner'], false)).toEqual(['en-xpos', 'en-ner']);
  expect(['en-xpos-accurate', 'en-entities'].map(layerIdOf)).toEqual(['en-xpos', 'en-ner']);
});
