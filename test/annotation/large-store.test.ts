import { beforeAll, expect, test } from 'vitest';
import { summaryOf } from '../../src/annotation/store/summary';
import { range } from '../../src/base/numbers';
import { Project } from '../../src/project/project';
import { Learner } from '../../src/suggest/learner';
import { Disk, STORE, taggedIn, Window } from './support';

const FILES = 700;
const textOf = (file) =>
  `Ann met ${range(150)
    .map((at) => `word${file}x${at}`)
    .join(' ')}.`;
let whole: string;

beforeAll(() => {
  const first = new Window(textOf(0)).mark('Ann', 'PER');
  for (let file = 1; file < FILES; file++) {
    const other = first.beside(`${file}.txt`, textOf(file)).mark('Ann', 'PER');
    first.project.close(other.annotated);
  }
  whole = first.stored;
});

/** Opens a.txt, and calls back while the sample stands in. */
async function opened(store: string, meanwhile: (window: Window) => unknown) {
  const disk = new Disk(textOf(0), { [STORE]: store });
  const project = new Project({ ...disk.seenBy({ isDead: false }), shownPaths: () => ['a.txt'] });
  const window = new Window(disk, { project } as never);
  let samples = 0;
  project.onDidChange(() => window.store?.isSample && samples++ === 0 && meanwhile(window));
  await project.load();
  await project.written();
  expect(samples).toBeGreaterThan(0);
  return window;
}

test.each(['\n', '\r\n'])(
  'a large store shows the open file first, with line ends %j',
  async (end) => {
    let early;
    const window = await opened(whole.replaceAll('\n', end), ({ tags, store }) => {
      early = { tags, files: store.documents.size };
    });
    expect(early.tags).toBe('Ann/B-PER');
    expect(early.files).toBeGreaterThan(20);
    expect(early.files).toBeLessThan(FILES / 3);
    expect([window.tags, window.store.isSample]).toEqual(['Ann/B-PER', false]);
    expect(window.stored).toBe(whole);
  },
);

test('what is saved while the sample stands in loses no other file', async () => {
  const window = await opened(whole, (early) => early.replace('met', 'saw').save());
  expect(taggedIn(window.disk.store)).toBe(
    taggedIn(whole).replace('a.txt: Ann/B-PER met', 'a.txt: Ann/B-PER saw'),
  );
});

test.each([false, true])(
  'a fault outside the sample takes the sample away (changed: %s)',
  async (isChanged) => {
    const lines = whole.split('\n');
    let sampled;
    await opened(whole, ({ stored }) => (sampled = new Set(stored.split('\n'))));
    const at = lines.findIndex((line) => line.startsWith('{"words"') && !sampled.has(line));
    const damaged = lines.with(at, '{"words":').join('\n');
    const window = await opened(
      damaged,
      (early) => isChanged && early.replace('met', 'saw').save(),
    );
    expect(window.tagSet.fault.problem.line).toBe(at + 1);
    expect([window.tags, window.disk.store === damaged]).toEqual(['', true]);
    window.disk.store = whole;
    await window.tagSet.sync();
    expect(summaryOf(window.store).agreed).toHaveLength(FILES);
    expect(taggedIn(window.disk.store).includes('Ann/B-PER saw')).toBe(isChanged);
  },
);

test('a large tag set learns from its sample, then from some of all, and only then from all', async () => {
  const taught = [];
  let store;
  const learner = new Learner(
    () => [{ id: STORE, name: 'tags', store }],
    async (_, { sentences }, { isApart }) => taught.push([sentences.length, !!isApart]),
  );
  const window = await opened(whole, (early) => (store = early.store));
  const sampled = store.documents.size;
  await learner.catchUp();
  store = window.store;
  await learner.catchUp();
  expect(taught).toEqual([
    [sampled, false],
    [200, false],
  ]);
  await learner.catchUp(true);
  expect(taught.slice(2)).toEqual([[FILES, true]]);
  expect(learner.outcomeOf(STORE, undefined).model).toBe(learner.fullModelOf(STORE));
});
