// The truth is kept apart from the code. A text is a list of words, each with an identity, and every
// tag is given once, so that it is known at all times which word it belongs to.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Disk, Window } from './desk';
import { mergedByGit } from './support';

const SUBJECTS = ['Ann', 'Nurses', 'Doctors', 'We'];
const WORDS =
  'gave sold took him her them aspirin water tea today twice daily late naïve 5mg 猫 some cold'.split(
    ' ',
  );
const KINDS = {
  tag: 10,
  edit: 7,
  save: 3,
  revert: 2,
  outside: 3,
  lineEnds: 1,
  rename: 1,
  merge: 1,
  watch: 2,
  fill: 1,
  kill: 2,
};
const step = fc.record({
  kind: fc.oneof(
    ...Object.entries(KINDS).map(([kind, weight]) => ({ weight, arbitrary: fc.constant(kind) })),
  ),
  who: fc.nat(1),
  at: fc.noBias(fc.nat(9999)),
  how: fc.noBias(fc.nat(9999)),
});
const sentences = fc.array(
  fc.record({
    subject: fc.constantFrom(...SUBJECTS),
    rest: fc.noBias(fc.shuffledSubarray(WORDS, { minLength: 3, maxLength: 7 })),
    gap: fc.constantFrom(' ', ' ', '\n', '\n\n'),
    isRepeat: fc.nat(5).map((number) => number === 5),
  }),
  { minLength: 2, maxLength: 8 },
);

let clock = 0;
const wordOf = (form: string, gap = ' ') => ({ id: clock++, form, gap });
const sentenceOf = ({ subject, rest, gap }) => [
  wordOf(subject),
  ...rest.map((form, at) => wordOf(form, at === rest.length - 1 ? '' : ' ')),
  wordOf('.', gap),
];
const textOf = (words) => words.map(({ form, gap }) => form + gap).join('');
const offsetOf = (words, index) => textOf(words.slice(0, index)).length;
const tripleAt = (words, index) => [-1, 0, 1].map((side) => words[index + side]);
const spelled = (words) => words.map((word) => word?.form ?? '.').join(' ');
const identities = (words) => words.map((word) => word?.id).join();

/** A word replaced, put in or taken out, or a sentence put in or taken out. New words are new. */
function changeOf(words, { at, how }) {
  const inner = words.flatMap(({ form }, index) =>
    form === '.' || !words[index - 1] || words[index - 1].form === '.' ? [] : index,
  );
  const index = inner[at % inner.length];
  const start = words.findLastIndex(({ form }, i) => i < index && form === '.') + 1;
  const end = words.findIndex(({ form }, i) => i > index && form === '.') + 1;
  const form = () => `new${clock++}`;
  const kind = how % 8;
  if (kind === 0 && end - start < words.length) return [start, end - start];
  if (kind === 1)
    return [
      start,
      0,
      ...sentenceOf({ subject: 'They', rest: [form(), form(), form()], gap: '\n' }),
    ];
  if (kind === 2 && words[index].gap) return [index, 1];
  return kind === 3 ? [index, 0, wordOf(form())] : [index, 1, wordOf(form(), words[index].gap)];
}

class World {
  disk: Disk;
  windows: Window[];
  /** The words on disk, and in each window. */
  saved;
  shown = [];
  /** For each tag its word, and what stood around that whenever it was written down. */
  given = new Map();
  /** The tags that have reached the disk. */
  confirmed = new Set<string>();
  /** For three words in a row, the middle words that they have had. */
  bearers = new Map<string, Set<number>>();
  hasChanged = false;

  async start(words) {
    [this.saved, this.shown, this.disk] = [words, [words, words], new Disk(textOf(words))];
    this.windows = [await Window.start(this.disk), await Window.start(this.disk)];
    this.noteSpellings();
    return this;
  }

  tagIn(window: Window, words, at: number) {
    const index = at % words.length;
    const { id, form } = words[index];
    if (form === '.' || [...this.given.values()].some((given) => given.id === id)) return;
    if (window.pins.some(({ start }) => start === offsetOf(words, index))) return;
    const tag = `T${clock++}`;
    window.tag(offsetOf(words, index), tag);
    this.given.set(tag, {
      id,
      form,
      around: identities(tripleAt(words, index)),
      spellings: new Set(),
    });
  }

  tag({ who, at }) {
    this.tagIn(this.windows[who], this.shown[who], at);
  }

  edit({ who, ...rest }) {
    const words = this.shown[who];
    const [index, gone, ...added] = changeOf(words, rest);
    this.windows[who].edit(offsetOf(words, index), offsetOf(words, index + gone), textOf(added));
    this.shown[who] = words.toSpliced(index, gone, ...added);
  }

  async save({ who }) {
    await this.windows[who].save().store.written;
    this.write(this.shown[who]);
  }

  revert({ who }) {
    this.windows[who].reload();
    this.shown[who] = this.saved;
  }

  write(words) {
    [this.saved, this.disk.text] = [words, textOf(words)];
    for (const who of [0, 1]) if (!this.windows[who].isDirty) this.revert({ who });
  }

  /** As a pull does, in two places. */
  outside({ at, how }) {
    const once = this.saved.toSpliced(...changeOf(this.saved, { at, how }));
    this.write(once.toSpliced(...changeOf(once, { at: at + 4, how: how >> 3 })));
  }

  lineEnds() {
    const end = this.disk.text.includes('\r') ? '\n' : '\r\n';
    this.disk.store = this.disk.store.replace(/\r?\n/g, end);
    this.write(this.saved.map((word) => ({ ...word, gap: word.gap.replace(/\r?\n/g, end) })));
  }

  /** The editor saves first. The other window opens the file under its new name. */
  async rename({ who }) {
    await this.settle();
    await this.save({ who });
    await this.windows[who].rename(`folder ${clock++}/a.txt`).store.written;
    await this.kill({ who: 1 - who });
  }

  /** Two branches each tag a word. */
  async merge({ at, how }) {
    const branches = [at, how].map(() => Object.assign(new Disk(''), this.disk, { isFull: false }));
    for (const [side, branch] of branches.entries()) {
      const window = await Window.start(branch);
      this.tagIn(window, this.saved, [at, how][side]);
      await window.store.written;
    }
    this.disk.store = mergedByGit(branches[0].store, this.disk.store, branches[1].store);
  }

  watch({ who }) {
    return this.windows[who].store.sync();
  }

  fill() {
    this.disk.isFull = !this.disk.isFull;
  }

  /** With `at`, in the middle of a write. */
  async kill({ who, at = 0 }) {
    if (at % 2) this.tag({ who, at });
    this.windows[who].isDead = true;
    [this.windows[who], this.shown[who]] = [await Window.start(this.disk), this.saved];
  }

  async settle() {
    this.disk.isFull = false;
    for (const who of [0, 1, 0]) await this.watch({ who });
  }

  noteSpellings() {
    for (const words of [this.saved, ...this.shown])
      words.forEach(({ id }, at) => {
        const spelling = spelled(tripleAt(words, at));
        this.bearers.set(spelling, (this.bearers.get(spelling) ?? new Set()).add(id));
        for (const given of this.given.values())
          if (given.id === id) given.spellings.add(spelling + !at);
      });
  }

  /** Once the text has changed, nobody can tell a word from one that has had the same neighbours. */
  hasLike(id: number) {
    return this.hasChanged && [...this.bearers.values()].some((ids) => ids.size > 1 && ids.has(id));
  }

  async check() {
    for (const window of this.windows) await window.store.written;
    this.noteSpellings();
    const stored = (entries) => entries.flatMap(({ words }) => words.map(({ notes }) => notes.tag));
    const fresh = await Window.start(this.disk);
    expect(fresh.store.fault).toBeUndefined();
    const onDisk = new Set(stored(fresh.entries).filter(Boolean));
    expect(
      [...this.confirmed].filter((tag) => !onDisk.has(tag)),
      'vanished',
    ).toEqual([]);
    this.confirmed = onDisk;
    const views = [...this.windows, fresh].map((window, who) => [
      window,
      this.shown[who] ?? this.saved,
    ]);
    for (const [window, words] of views) {
      const places = new Map(window.pins.map(({ tag, start }) => [tag, start]));
      for (const tag of stored(window.entries).filter(Boolean)) {
        expect(onDisk, 'shown, but not written').toContain(tag);
        this.checkPlace(tag, places.get(tag), words);
      }
    }
  }

  checkPlace(tag: string, start: number | undefined, words) {
    const { id, form, around, spellings } = this.given.get(tag);
    const index = words.findIndex((word) => word.id === id);
    const text = textOf(words);
    if (start !== undefined) expect(text.startsWith(form, start), `${tag} moved`).toBe(true);
    if (this.hasLike(id)) return;
    if (start !== undefined) expect(start, `${tag} moved`).toBe(offsetOf(words, index));
    const isUnchanged =
      spellings.size === 1 && index >= 0 && identities(tripleAt(words, index)) === around;
    if (isUnchanged) expect(start, `${tag} on “${form}” is lost in: ${text}`).toBeDefined();
  }
}

test('no history loses a confirmed tag or moves it to another word', async () => {
  const history = fc.array(step, { maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(sentences, history, async (parts, steps) => {
      clock = 0;
      const words = parts.flatMap((part) => sentenceOf(part.isRepeat ? parts[0] : part));
      const world = await new World().start(words);
      const told = [];
      for (const each of [...steps, { kind: 'settle' }]) {
        world.hasChanged ||= ['edit', 'outside'].includes(each.kind);
        await world[each.kind](each);
        told.push(
          `${each.kind} ${each.who}: ${JSON.stringify([...new Set([world.saved, ...world.shown].map(textOf))])}`,
        );
        await world.check().catch((error) => {
          throw new Error([error.message, ...told, world.disk.store].join('\n'));
        });
      }
    }),
    { endOnFailure: true, numRuns: Number(process.env.MARGINALIA_RUNS ?? 150) },
  );
}, 3_600_000);
