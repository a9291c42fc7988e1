// Random histories of a project against a reference that is kept apart from the code. A text is a
// list of words, each with an identity. An annotation is its label, which is given only once, and
// the identities of its first and last word, or else its two ends.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { discarding } from '../../src/annotation/editing/discard';
import { setting } from '../../src/annotation/editing/relabel';
import { danglingOf } from '../../src/annotation/store/summary';
import { Disk, mergedByGit, resetIds, STORE, Window } from './support';

const SUBJECTS = ['Ann', 'Nurses', 'Doctors', 'We'];
const WORDS =
  'gave sold took him her them aspirin water tea today twice daily late naïve 5mg 猫 some cold'.split(
    ' ',
  );
const KINDS = {
  add: 10,
  link: 3,
  relabel: 2,
  remove: 2,
  undo: 3,
  redo: 1,
  edit: 7,
  save: 3,
  revert: 2,
  outside: 3,
  lineEnds: 1,
  rename: 1,
  merge: 2,
  watch: 2,
  fill: 1,
  kill: 2,
};
const number = fc.noBias(fc.nat(9999));
const step = fc.record({
  kind: fc.oneof(
    ...Object.entries(KINDS).map(([kind, weight]) => ({ weight, arbitrary: fc.constant(kind) })),
  ),
  who: fc.nat(1),
  at: number,
  how: number,
});
const sentences = fc.array(
  fc.record({
    subject: fc.constantFrom(...SUBJECTS),
    rest: fc.noBias(fc.shuffledSubarray(WORDS, { minLength: 3, maxLength: 7 })),
    gap: fc.constantFrom(' ', ' ', '\n', '\n\n'),
    isRepeat: fc.nat(5).map((each) => each === 5),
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
const pick = (items, at) => items[at % items.length];

/** A word replaced, put in or taken out, or a sentence put in or taken out. New words are new. */
function changeOf(words, { at, how }) {
  const inner = words.flatMap(({ form }, index) =>
    form === '.' || !words[index - 1] || words[index - 1].form === '.' ? [] : index,
  );
  const index = pick(inner, at);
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

/** The reference for one store: the label of each annotation that exists. */
type Labels = Map<object, string>;

/** Gives annotations new labels, or none, and takes links along with their ends. Returns the way back. */
function changed(labels: Labels, changes) {
  const before = new Map(labels);
  for (const [annotation, label] of changes) {
    if (label) labels.set(annotation, label);
    else labels.delete(annotation);
  }
  const isRemoved = (end) => before.has(end) && !labels.has(end);
  for (const each of [...labels.keys()]) if (each.ends?.some(isRemoved)) labels.delete(each);
  return [...new Set([...before.keys(), ...labels.keys()])]
    .filter((each) => before.get(each) !== labels.get(each))
    .map((each) => ({ annotation: each, from: before.get(each), to: labels.get(each) }));
}

/** Someone at a window, who has the reference's undo. */
class User {
  steps = { undo: [], redo: [] };

  constructor(
    readonly world: World,
    readonly window: Window,
    readonly labels: Labels,
    public words,
  ) {}

  did(...changes) {
    this.steps = { undo: [...this.steps.undo, changed(this.labels, changes)], redo: [] };
  }

  add({ at, how }) {
    const { words, window, world } = this;
    const first = at % words.length;
    const last = world.isSpans ? first + (how % 3) : first;
    const own = words.slice(first, last + 1);
    if (own.length <= last - first || own.some(({ form }) => form === '.')) return;
    const range = {
      start: offsetOf(words, first),
      end: offsetOf(words, last) + words[last].form.length,
    };
    const edges = [words[first], words[last]];
    const isTaken = window.annotated
      .excerpt(STORE)
      .all.some(
        ({ at: [each] }) =>
          each.start === range.start && (!world.isSpans || each.end === range.end),
      );
    if (isTaken || world.all.some((each) => identities(each.edges ?? []) === identities(edges)))
      return;
    const label = `L${clock++}`;
    if (world.isSpans) window.mark(range, label);
    else window.tag(range.start, label);
    const around = identities(words.slice(Math.max(0, first - 1), last + 2));
    world.all.push({ id: window.idOf(label), edges, around, spellings: new Set() });
    this.did([world.all.at(-1), label]);
  }

  link({ at, how }) {
    const spans = [...this.labels.keys()].filter(({ edges }) => edges);
    if (spans.length === 0) return;
    const [ends, label] = [[pick(spans, at), pick(spans, how)], `R${clock++}`];
    this.window.link(this.labels.get(ends[0]), label, this.labels.get(ends[1]));
    this.world.all.push({ id: this.window.idOf(label), ends });
    this.did([this.world.all.at(-1), label]);
  }

  relabel({ at }, label = `M${clock++}`) {
    const { window, world } = this;
    const annotation = pick([...this.labels.keys()], at);
    if (!annotation) return;
    const { all } = window.annotated.excerpt(STORE);
    const [range] = all.find(({ row }) => row.id === annotation.id)?.at ?? [];
    const isAlone =
      range &&
      all.filter(
        (each) =>
          each.kind !== 'review' &&
          each.at[0].start === range.start &&
          each.at[0].end === range.end,
      ).length === 1;
    const [row] = window.store.versionsOf(annotation.id);
    // A link, or a span whose words are gone, cannot be pointed at in the text.
    if (!isAlone || world.hasLike(annotation))
      window.apply(label ? { put: [{ ...row, label }] } : { remove: [row] });
    else if (!world.isSpans) window.tag(range.start, label || undefined);
    else if (label) window.mark(range, label);
    else window.change(() => ({ put: [], remove: [row] }), 'ner', [range]);
    this.did([annotation, label]);
    if (!label) expect(window.orphans).toHaveLength(this.steps.undo.at(-1).length - 1);
  }

  remove(how) {
    this.relabel(how, '');
  }

  undo(_, [direction, other] = ['undo', 'redo']) {
    const last = this.steps[direction].pop();
    if (!last) return;
    this.window.project.revert(direction);
    const standing = last.filter(({ annotation, to }) => this.labels.get(annotation) === to);
    const wanted = standing.map(({ annotation, from }) => [annotation, from]);
    // A link does not come back without its ends.
    const exists = (end) =>
      (wanted.find(([each]) => each === end) ?? [end, this.labels.get(end)])[1];
    this.steps[other].push(
      changed(
        this.labels,
        wanted.filter(([each, label]) => !label || !each.ends || each.ends.every(exists)),
      ),
    );
  }

  redo(how) {
    this.undo(how, ['redo', 'undo']);
  }

  edit(how) {
    const { words } = this;
    const [index, gone, ...added] = changeOf(words, how);
    this.window.edit(offsetOf(words, index), offsetOf(words, index + gone), textOf(added));
    this.words = words.toSpliced(index, gone, ...added);
    this.world.hasChanged = true;
  }
}

class World {
  disk: Disk;
  users: User[];
  /** The words on disk. */
  saved;
  /** Every annotation that there has been. */
  all = [];
  labels: Labels = new Map();
  /** For three words in a row, the middle words that they have had. */
  bearers = new Map<string, Set<number>>();
  hasChanged = false;
  /** A new window, for as long as the disk stays the same. */
  fresh;
  /** What each window showed when it was last checked. */
  checked = new WeakMap();

  constructor(readonly isSpans: boolean) {}

  async start(words) {
    [this.saved, this.disk] = [words, new Disk(textOf(words))];
    const first = await Window.start(this.disk);
    await first.apply(
      setting(this.isSpans ? 'overlap' : 'encoder', this.isSpans ? 'true' : 'none'),
      this.isSpans ? 'ner' : 'xpos',
    ).tagSet.written;
    this.users = [await this.arrive(), await this.arrive()];
    this.noteSpellings();
    return this;
  }

  async arrive(disk = this.disk, labels = this.labels) {
    return new User(this, await Window.start(disk), labels, this.saved);
  }

  async take(each) {
    const user = this.users[each.who];
    if (this[each.kind]) return this[each.kind](each);
    // A window adds without knowing what the other has done. To change something it has to know.
    if (each.kind !== 'add' && each.kind !== 'edit') await this.settle();
    if (each.kind === 'edit' || !user.window.tagSet.fault) user[each.kind](each);
  }

  async save({ who }) {
    await this.users[who].window.save().tagSet.written;
    this.write(this.users[who].words);
  }

  revert({ who }) {
    this.users[who].window.reload();
    this.users[who].words = this.saved;
  }

  write(words) {
    [this.saved, this.disk.text] = [words, textOf(words)];
    for (const who of [0, 1]) if (!this.users[who].window.isDirty) this.revert({ who });
  }

  /** As a pull does, in two places. */
  outside({ at, how }) {
    this.hasChanged = true;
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
    await this.users[who].window.rename(`folder ${clock++}/a.txt`).tagSet.written;
    await this.kill({ who: 1 - who });
  }

  /** Two branches each take three steps, and one of them may reword the text. Git merges them. */
  async merge({ at, how }) {
    await this.settle();
    const branches = [];
    for (const [side, seed] of [at, how].entries()) {
      const user = await this.arrive(this.disk.clone(), new Map(this.labels));
      const kinds = [
        'add',
        'add',
        'link',
        'relabel',
        'remove',
        'undo',
        side === 0 ? 'edit' : 'relabel',
      ];
      for (const turn of [1, 7, 49]) {
        user[pick(kinds, Math.floor(seed / turn))]({ at: seed * turn + at, how: how + turn });
        this.noteSpellings(user.words);
      }
      await user.window.save().tagSet.written;
      branches.push(user);
    }
    const [ours, theirs] = branches;
    this.disk.store = mergedByGit(
      ours.window.disk.store,
      this.disk.store,
      theirs.window.disk.store,
      ...(at % 2 ? ['--diff3'] : []),
    );
    this.write(ours.words);
    await this.resolve(branches.map(({ labels }) => labels));
  }

  /** Checks a merge against the three-way rule, and has someone settle what it leaves open. */
  async resolve(sides: Labels[]) {
    const { window } = await this.arrive();
    const disputed = [];
    for (const annotation of this.all) {
      const base = this.labels.get(annotation);
      const changes = [...new Set(sides.map((labels) => labels.get(annotation)))].filter(
        (label) => label !== base,
      );
      const heads = window.store.headsOf(annotation.id).map(({ label }) => label || undefined);
      const wanted = changes.length > 0 ? changes : [base];
      expect((heads.length > 0 ? heads : [undefined]).sort(), 'merged').toEqual(wanted.sort());
      if (wanted.length > 1) disputed.push(annotation);
      if (wanted[0]) this.labels.set(annotation, wanted[0]);
      else this.labels.delete(annotation);
    }
    for (const annotation of disputed)
      window.apply({
        put: window.store
          .versionsOf(annotation.id)
          .filter(({ label }) => label === this.labels.get(annotation)),
      });
    const dangling = [...this.labels.keys()].filter(({ ends }) =>
      ends?.some((end) => !this.labels.has(end)),
    );
    const ids = dangling.map(({ id }) => id).sort();
    expect(
      danglingOf(window.store)
        .map(({ id }) => id)
        .sort(),
      'dangling',
    ).toEqual(ids);
    for (const each of dangling) this.labels.delete(each);
    await window.apply(discarding(window.store, ids, undefined)).tagSet.written;
  }

  watch({ who }) {
    return this.users[who].window.tagSet.sync();
  }

  fill() {
    this.disk.isFull = !this.disk.isFull;
  }

  /** With `at`, in the middle of a write. What the window has added may or may not be on disk. */
  async kill({ who, at = 0, how = 0 }) {
    const { window, steps } = this.users[who];
    if (at % 2 && !window.tagSet.fault) this.users[who].add({ at, how });
    window.isDead = true;
    await window.tagSet.written;
    const added = [...steps.undo, ...this.users[who].steps.undo]
      .flat()
      .filter(({ annotation }) => !annotation.isWritten);
    this.users[who] = await this.arrive();
    for (const { annotation } of added)
      if (this.users[who].window.store.headsOf(annotation.id).length === 0)
        this.labels.delete(annotation);
  }

  async settle() {
    this.disk.isFull = false;
    for (const who of [0, 1, 0]) await this.watch({ who });
  }

  noteSpellings(...texts) {
    for (const words of new Set([this.saved, ...this.users.map((user) => user.words), ...texts]))
      words.forEach(({ id }, at) => {
        const spelling = spelled(tripleAt(words, at));
        this.bearers.set(spelling, (this.bearers.get(spelling) ?? new Set()).add(id));
        for (const { edges = [], spellings } of this.all)
          edges.forEach(
            (edge, side) => edge.id === id && spellings.add(`${side} ${spelling} ${!at}`),
          );
      });
  }

  /** Once the text has changed, nobody can tell a word from one that has had the same neighbours. */
  hasLike({ edges = [] }) {
    return (
      this.hasChanged &&
      [...this.bearers.values()].some((ids) => ids.size > 1 && edges.some(({ id }) => ids.has(id)))
    );
  }

  async check() {
    for (const { window } of this.users) await window.tagSet.written;
    this.noteSpellings();
    const onDisk = [this.disk.path, this.disk.text, this.disk.store].join();
    if (this.fresh?.onDisk !== onDisk) this.fresh = { onDisk, user: await this.arrive() };
    const fresh = Object.assign(this.fresh.user, { words: this.saved });
    const { store, tagSet } = fresh.window;
    expect(tagSet.fault).toBeUndefined();
    const isWithheld = this.users.some(({ window }) => window.tagSet.isWithholding);
    for (const annotation of this.all) {
      const rows = store.versionsOf(annotation.id);
      if (isWithheld && !annotation.isWritten && rows.length === 0) continue;
      annotation.isWritten = true;
      const said = rows.map(({ label, ends = [] }) => [label, ...ends.map(({ id }) => id)]).join();
      const wanted = this.labels.has(annotation)
        ? [this.labels.get(annotation), ...(annotation.ends ?? []).map(({ id }) => id)]
        : [];
      if (said !== wanted.join()) expect(said, 'on disk').toBe(wanted.join());
    }
    for (const { window, words } of [...this.users, fresh]) {
      const { documents, text } = this.checked.get(window) ?? {};
      if (documents === window.store.documents && text === window.text) continue;
      this.checked.set(window, { documents: window.store.documents, text: window.text });
      const places = new Map(
        window.annotated.excerpt(STORE).all.map(({ row, at }) => [row.id, at]),
      );
      for (const annotation of this.all) {
        if (!annotation.edges || window.store.versionsOf(annotation.id).length === 0) continue;
        expect(annotation.isWritten, 'shown, but not written').toBe(true);
        this.checkPlace(annotation, places.get(annotation.id), words);
      }
    }
  }

  checkPlace(annotation, at, words) {
    const { id, edges, around, spellings } = annotation;
    const [first, last] = edges.map((edge) => words.findIndex((word) => word.id === edge.id));
    const text = textOf(words);
    // A word may be two tokens, of which a tag has the first.
    const [start, end] = [
      at?.[0].start,
      this.isSpans ? at?.at(-1).end : at?.[0].start + edges[0].form.length,
    ];
    const covered = text.slice(start, end);
    if (at && !(covered.startsWith(edges[0].form) && covered.endsWith(edges[1].form)))
      expect.fail(`${id} moved to “${covered}”`);
    if (this.hasLike(annotation)) return;
    if (
      at &&
      (start !== offsetOf(words, first) || end !== offsetOf(words, last) + edges[1].form.length)
    )
      expect.fail(`${id} moved to ${start} in: ${text}`);
    const isUnchanged =
      spellings.size === 2 &&
      first >= 0 &&
      last >= 0 &&
      identities(words.slice(Math.max(0, first - 1), last + 2)) === around;
    if (isUnchanged && !at) expect.fail(`${id} on “${edges[0].form}” is lost in: ${text}`);
  }
}

test('no history loses an annotation, moves it to other words, or brings back what was removed', async () => {
  const history = fc.array(step, { maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(sentences, history, fc.nat(2), async (parts, steps, kind) => {
      clock = 0;
      resetIds();
      const words = parts.flatMap((part) => sentenceOf(part.isRepeat ? parts[0] : part));
      const world = await new World(kind > 0).start(words);
      const [told, known] = [[], new Set()];
      const tell = ({ kind, who }) => {
        const texts = [world.disk.text, ...world.users.map(({ window }) => window.text)];
        const news = texts.filter((text) => !known.has(text) && known.add(text));
        told.push(`${kind} ${who}: ${JSON.stringify([world.all.at(-1)?.id, ...news])}`);
      };
      for (const each of [...steps, { kind: 'settle', who: 0 }]) {
        try {
          await world.take(each).finally(() => tell(each));
          await world.check();
        } catch (error) {
          throw new Error([error.message, ...told, world.disk.store].join('\n'), { cause: error });
        }
      }
    }),
    {
      endOnFailure: true,
      numRuns: Number(process.env.MARGINALIA_RUNS ?? 150),
      path: process.env.MARGINALIA_RUN,
    },
  );
}, 36_000_000);
