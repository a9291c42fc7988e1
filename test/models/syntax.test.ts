import { beforeAll, describe, expect, it } from 'vitest';
import { cycleIn } from '../../src/base/cycles';
import { range } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { parseCorpus } from '../../src/corpus/read';
import { syntaxOf, treeWithout } from '../../src/corpus/treebank';
import { formatCorpus } from '../../src/corpus/write';
import { loadModelFile } from '../../src/files/models';
import { argumentsIn, evaluateSyntax, TreeTally } from '../../src/learning/evaluate-syntax';
import { trainModel } from '../../src/learning/train';
import { trainAllLayers } from '../../src/learning/treebank';
import { readModel, writeModel } from '../../src/models/file';
import { NO_DROPOUT } from '../../src/models/network/reader';
import { parse } from '../../src/models/parse';
import { prepareRoles, roleLearnerOf } from '../../src/models/roles/learn';
import { learnTrees, prepareTrees } from '../../src/models/syntax/learn';
import { tagSentence } from '../../src/models/tag';
import { parsedTreebank } from '../support/treebanks';

const read = (text, options = {}) => parseCorpus(text, { file: 'a', ...options });
const sentenceOf = (text) => ({ tokens: text.split(' ').map((word) => ({ text: word })) });
const parsed = (model, text, given?) => parse(model, tagSentence(model, sentenceOf(text)), given);
const RECIPE = {
  shape: { inputs: 0, embedding: 8, width: 16, layers: 1 },
  leastCount: 1,
  predicateLayers: 1,
};

/** Compares the slope along a random direction of each weight with that of finite differences. */
function expectTrueGradients({ weights, tape }, lossOf) {
  const random = new Random(3);
  weights.prepareToLearn(random);
  for (const weight of weights.all)
    weights
      .valuesOf(weight)
      .forEach((value, at, all) => (all[at] = value + 0.4 * (random.fraction() - 0.5)));
  const loss = () => (weights.forgetPanels(), tape.start(new Random(1)), lossOf());
  loss();
  tape.backward();
  const gradients = weights.all.map((weight) =>
    weights.valuesOf({ ...weight, values: weight.gradient }).slice(),
  );
  weights.all.forEach((weight, index) => {
    const [old, gradient] = [weights.valuesOf(weight).slice(), gradients[index]];
    const norm = Math.hypot(...gradient);
    if (norm < 0.05) return;
    const lossAt = (step) => {
      weights.valuesOf(weight).set(old.map((value, at) => value + (step * gradient[at]) / norm));
      return loss();
    };
    const slope = (lossAt(0.004) - lossAt(-0.004)) / 0.008;
    lossAt(0);
    expect(slope / norm, `weight ${index}`).toBeCloseTo(1, 1);
  });
  expect(gradients.filter((each) => Math.hypot(...each) >= 0.05).length).toBeGreaterThan(
    0.8 * gradients.length,
  );
}

describe('the networks', () => {
  const examples = read(parsedTreebank(4)).sentences.map((sentence) => ({
    words: sentence.tokens.map(({ text }) => text),
    tags: sentence.tokens.map(({ tag }) => tag),
    gold: syntaxOf(sentence),
  }));

  it('of the parser has true gradients, also where heads are missing', () => {
    const gaps = examples[0].gold.map((word, at) => (at % 2 ? word : { ...word, head: undefined }));
    const { prepared, learned } = prepareTrees(
      [...examples, { ...examples[0], gold: gaps }],
      RECIPE,
    );
    expectTrueGradients(learned.network, () => learnTrees(learned, prepared, NO_DROPOUT));
  });

  it('of the roles has true gradients', () => {
    const spans = [
      [0, 2, 'ARG0'],
      [2, 3, 'V'],
      [3, 5, 'ARG1'],
    ].map(([start, end, type]) => ({ start, end, type }));
    const framed = examples.map(({ words, gold }, at) => ({
      words,
      trees: [gold],
      frames: [{ predicate: 2, roleset: `x.0${at}`, arguments: spans }],
    }));
    const learned = prepareRoles(framed, RECIPE);
    expectTrueGradients(learned.network, () => roleLearnerOf(learned, NO_DROPOUT)(framed));
  });
});

describe('a treebank of one’s own', () => {
  const [train, test] = [1, 2].map((seed) => read(parsedTreebank(60, seed)).sentences);
  let model;
  beforeAll(async () => {
    model = await readModel(await writeModel(trainAllLayers(train, {}, { cutsText: true })), 'm');
  });

  it('gives trees, lemmas and features from one file', () => {
    const { syntax } = evaluateSyntax(model, test);
    for (const name of ['uas', 'las', 'lemmas', 'features'])
      expect(syntax[name], name).toBeGreaterThan(0.97);
    expect(model.info.report.heldOut.syntax.las).toBeGreaterThan(0.9);
    expect(parsed(model, 'los ratos miran el coche .').syntax[1]).toMatchObject({
      lemma: 'rato',
      head: 2,
      deprel: 'nsubj',
    });
  });

  it('keeps its parser when its tags are trained onward', () => {
    const onward = trainModel(test.slice(0, 3), {}, { base: model });
    expect(onward.info.parses).toBe('trees');
    expect(parsed(onward, 'el gato lava el libro .').syntax.map(({ head }) => head)).toEqual([
      1, 2, 2, 4, 2, 2,
    ]);
  });

  it('is refused without trees or lemmas', () => {
    expect(() => trainAllLayers(read('a/D dog/N\n').sentences, {}, {})).toThrow('must be CoNLL-U');
  });
});

describe('the English models', () => {
  let model;
  beforeAll(async () => void (model = await loadModelFile('en-roles')));

  it('say who did what to whom', () => {
    const { syntax, frames } = parsed(model, 'Mary gave the children a book yesterday .');
    expect(
      syntax.map(({ lemma, head, deprel }) => `${lemma} ${head} ${deprel}`).slice(0, 6),
    ).toEqual([
      'Mary 1 nsubj',
      'give 1 root',
      'the 3 det',
      'child 1 iobj',
      'a 5 det',
      'book 1 obj',
    ]);
    expect(frames.map(({ roleset }) => roleset)).toEqual(['give.01']);
    expect(frames[0].arguments.map(({ start, end, type }) => `${type} ${start}-${end}`)).toEqual([
      'ARG0 0-1',
      'V 1-2',
      'ARG2 2-4',
      'ARG1 4-6',
      'ARGM-TMP 6-7',
    ]);
  });

  it('decode the rest anew under a pinned arc', () => {
    const text = 'I saw the man with the telescope .';
    const other = parsed(model, text).syntax[6].head === 1 ? 3 : 1;
    const { syntax } = parsed(model, text, { syntax: Object.assign([], { 6: { head: other } }) });
    expect(syntax[6]).toMatchObject({ head: other, deprel: other === 1 ? 'obl' : 'nmod' });
    expect(syntax[6].p).toBeCloseTo(1, 6);
    const rooted = parsed(model, text, { syntax: Object.assign([], { 3: { head: 3 } }) }).syntax;
    expect(rooted.flatMap(({ head }, word) => (head === word ? word : []))).toEqual([3]);
  });

  it('give a sentence of 1,000 words one tree, and arguments that keep the rules', () => {
    const { syntax, frames } = parsed(
      model,
      range(100)
        .map(() => 'the old dog saw a cat near the barn and')
        .join(' '),
    );
    const heads = syntax.map(({ head }) => head);
    expect([
      heads.length,
      heads.filter((head, word) => head === word).length,
      cycleIn(heads),
    ]).toEqual([1000, 1, undefined]);
    expect(syntax.every(({ p }) => p >= 0 && p <= 1)).toBe(true);
    expect(frames.length).toBeGreaterThan(50);
    for (const { arguments: spans } of frames) {
      const core = spans.map(({ type }) => type).filter((type) => /^ARG\d$/.test(type));
      expect(new Set(core).size).toBe(core.length);
      expect(spans.every(({ end }, at) => end <= (spans[at + 1]?.start ?? Infinity))).toBe(true);
    }
  });
});

describe('scores', () => {
  it('of trees ignore subtypes, and lemmas that the corpus lacks', () => {
    const tally = new TreeTally();
    tally.add(
      [
        { head: 1, deprel: 'nsubj:pass', lemma: 'a' },
        { head: 1, deprel: 'root' },
        { head: 1, deprel: 'obj', lemma: 'c' },
        { head: 2, deprel: 'amod', lemma: 'd' },
      ],
      [
        { head: 1, deprel: 'nsubj', lemma: 'a' },
        { head: 1, deprel: 'root', lemma: 'x' },
        { head: 1, deprel: 'obl', lemma: 'x' },
        { head: 1, deprel: 'amod', lemma: 'd' },
      ],
    );
    expect(tally.scores()).toMatchObject({ uas: 0.75, las: 0.5, lemmas: 0.75 });
  });

  it('of roles take a continued argument as one, and leave V out', () => {
    const spans = [
      [0, 1, 'ARG1'],
      [1, 2, 'V'],
      [2, 3, 'C-V'],
      [3, 4, 'C-ARG1'],
      [4, 5, 'R-ARG1'],
    ];
    const frame = {
      predicate: 1,
      arguments: spans.map(([start, end, type]) => ({ start, end, type })),
    };
    expect(argumentsIn([frame]).map(({ key }) => key)).toEqual(['1 ARG1 0-1 3-4', '1 R-ARG1 4-5']);
  });
});

describe('files', () => {
  const PROPS =
    'He\t-\t(ARG0*)\t(ARG0*)\ntried\ttry.01\t(V*)\t*\nto\t-\t(ARG1*\t*\ngo\tgo.02\t*)\t(V*)\n\nHi\t-\n\n';

  it('in props are read and written, with spaces too, and from two columns', () => {
    for (const text of [PROPS, PROPS.replaceAll('\t', '   ').replaceAll('\n', '\r\n')]) {
      const { sentences, detected } = read(text);
      expect([detected.format, formatCorpus(sentences, 'props')]).toEqual(['props', PROPS]);
    }
    const [bare] = read('He\t-\ntried\ttry.01\n').sentences;
    expect(bare.frames).toEqual([{ predicate: 1, roleset: 'try.01', arguments: [] }]);
  });

  it.each([
    ['*)\t(V*)', '*\t(V*)', '3: "ARG1" is never closed'],
    ['(ARG1*\t*', '*\t*', '4: this bracket closes no argument'],
    ['(V*)\t*', '(V*)', '2: expected a word'],
  ])('in props name a fault’s line', (right, wrong, cause) => {
    const { problems, sentences } = read(PROPS.replace(right, wrong), { format: 'props' });
    expect(problems.map((each) => `${each.line}: ${each.cause}`)).toEqual([
      expect.stringContaining(cause),
    ]);
    expect(sentences.length).toBe(1);
  });

  it('count the roles that another format cannot hold', () => {
    const losses = {};
    formatCorpus(read(PROPS).sentences, 'conll', {}, losses);
    expect(losses).toEqual({ frames: 2 });
  });

  it('in CoNLL-U have their cycles and second roots pointed out', () => {
    const rows = [2, 1, 0, 0, 9, 6]
      .map((head, at) => `${at + 1}\tw\t_\tX\t_\t_\t${head}\tdep\t_\t_\n`)
      .join('');
    const { problems, sentences } = read(rows, { lint: true });
    expect(problems.sort((a, b) => a.line - b.line).map(({ cause }) => cause)).toEqual([
      'the heads form a cycle: 1 → 2 → 1',
      'the heads form a cycle: 1 → 2 → 1',
      'this is a second root, beside word 3',
      'the head must be 0 or a word of the sentence, from 1 to 6',
      'the word is its own head',
    ]);
    expect(sentences.length).toBe(1);
  });

  it('keep one tree when code is left out, even the root', () => {
    const tree = [1, 1, 1, 2].map((head, word) => ({
      head,
      deprel: head === word ? 'root' : 'dep',
    }));
    expect(treeWithout(tree, (word) => word === 2).map(({ head }) => head)).toEqual([1, 1, 1]);
    expect(treeWithout(tree, (word) => word === 1)).toEqual([
      { head: 0, deprel: 'root' },
      { head: 0, deprel: 'dep' },
      { head: 1, deprel: 'dep' },
    ]);
  });
});
