import { expect, test } from 'vitest';
import { finish } from '../../src/base/steps';
import { memoryPathOf } from '../../src/project/memory';
import { tagSetIdsFor } from '../../src/project/same-tags';
import { copyAnnotations } from '../../src/project/save-as';
import { Learner } from '../../src/suggest/learner';
import { EntryReceiver, EntrySender } from '../../src/suggest/entry-sync';
import { ReviewQueue } from '../../src/suggest/queue';
import { STORE, Window } from '../annotation/support';

const TEXT = 'Ann left. Tom came. Eva sang. Ida slept.';
const marked = (...names) =>
  names.reduce((window, name) => window.mark(name, 'PER'), new Window(TEXT));

test('a tag set is learned from three sentences on, and again only when its tags change', async () => {
  const [window, taught] = [marked('Ann', 'Tom'), []];
  const learner = new Learner(
    () => [{ id: STORE, name: 'tags', store: window.store }],
    async (_, { sentences, hasTooFewExamples }) =>
      hasTooFewExamples ? undefined : taught.push(sentences.length),
  );
  for (const change of [
    () => window,
    () => window.mark('Eva', 'PER'),
    () => window.edit(0, 0, 'A heading.\n\n').save(),
    () => window.mark('Ida', 'PER'),
    () => window.undo().undo(),
  ]) {
    change();
    await learner.catchUp();
  }
  expect(taught).toEqual([3, 4]);
  expect(learner.outcomeOf(STORE, undefined).model).toBeUndefined();
});

test('a training that fails is kept as the outcome, and holds up nothing', async () => {
  const { store } = marked('Ann', 'Tom', 'Eva');
  const learner = new Learner(
    () => [{ id: STORE, name: 'tags', store }],
    () => Promise.reject(new Error('no room')),
  );
  await learner.catchUp();
  expect([learner.outcomeOf(STORE, undefined).failure, learner.busyWith]).toEqual([
    'no room',
    undefined,
  ]);
});

test('a worker is sent only the sentence that has changed, and notices what it has missed', () => {
  const [window, sender, receiver] = [marked('Ann', 'Tom'), new EntrySender(), new EntryReceiver()];
  const update = () => finish(sender.updateFor(new Map([[STORE, window.store.documents]])));
  receiver.take(update());
  window.mark('Tom', 'PET');
  const second = update();
  expect(second.changes).toEqual([[STORE, 'a.txt', [0, expect.any(String)]]]);
  expect(new EntryReceiver().take(second)).toBeUndefined();
  const entries = receiver.take(second).get(STORE).get('a.txt');
  expect(entries.map((json) => JSON.parse(json).rows[0].label)).toEqual(['PER', 'PET']);
  expect(update().changes).toEqual([]);
});

test('the queue gives each sentence one turn, and surveys again only when it is outdated', async () => {
  const doubts = ['a', 'b'].map((text) => ({
    layerId: STORE,
    sentence: { document: 'a.txt', text },
  }));
  let surveys = 0;
  const queue = new ReviewQueue(
    () => STORE,
    async () => (surveys++, { layer: { id: STORE }, queue: doubts }),
  );
  await Promise.all([queue.update(), queue.update()]);
  const visited = [];
  while (await queue.advance(async ({ sentence }) => visited.push(sentence.text) > 0));
  queue.outdate();
  await queue.update();
  expect([visited, surveys]).toEqual([['a', 'b'], 2]);
});

test('a model takes a tag set with its tags, unless that is in use or the model is bundled', () => {
  const { project } = marked('Ann').mark('Tom', 'PET');
  const idOf = (labels, isBundled = false, inUse = []) =>
    tagSetIdsFor(project, [{ id: 'm', isSpans: true, labels, isBundled }], inUse)[0];
  expect([
    idOf(['PER']),
    idOf(['FOOD']),
    idOf(['PER'], true),
    idOf(['PER'], false, [STORE]),
  ]).toEqual([STORE, 'm', 'm', 'm']);
});

test('an untitled text’s tags are in no store until it is saved', async () => {
  const window = new Window('');
  const { project } = window;
  const untitled = window.beside(memoryPathOf('untitled:1'), TEXT);
  const tagSet = project.correctionsOf('en-ner', { layer: 'ner', model: 'en-ner' }, untitled.path);
  Object.defineProperty(untitled, 'tagSet', { value: tagSet });
  await untitled.mark('Tom', 'PER').tagSet.written;
  expect([project.has(untitled.path), project.tagSets, window.disk.files]).toEqual([true, [], {}]);
  copyAnnotations(project, untitled.annotated, 'b.txt');
  await project.written();
  expect(window.disk.files['annotations/en-ner.jsonl']).toContain('"text":"Tom"');
  project.forget(untitled.path);
  expect([project.has(untitled.path), project.has('b.txt')]).toEqual([false, true]);
});
