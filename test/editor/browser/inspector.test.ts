import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { loadModelFile } from '../../../src/files/models';
import { trainModel } from '../../../src/learning/train';
import { decode, kBest } from '../../../src/models/decode';
import { writeModel } from '../../../src/models/file';
import { splitSentences } from '../../../src/text/tokens';
import { formatPercent, formatSigned } from '../../../src/views/percent';
import { tagged } from '../../support/toy-corpus';
import { Editor } from './driver';
import { seriousViolations, setPanelTheme, shownPanel } from './panels';

const FLIES = 'Time flies like an arrow, he says, but fruit flies like a banana.';
const words = splitSentences(FLIES)[0].map(({ text }) => text);
const many = Array.from({ length: 400 }, (_, i) => `w${i}/T${i}`);
/** Each word comes once, so that every tag is mistaken for others. */
const confused = (tags: string[]) =>
  writeModel(
    trainModel(
      tagged(
        ...tags.flatMap((tag, at) => Array.from('abcdefgh', (end) => `word${at}${end}/${tag}`)),
      ),
      {
        algorithm: 'hmm',
        heldOut: 0.5,
      },
    ),
  );
const WIDE_TAGS = 'NOUN PROPN PUNCT SCONJ CCONJ B-WORK I-WORK nns-tl'.split(' ');

let editor: Editor;
afterEach(({ task }) => editor.screenshotIfFailed(task));
beforeAll(async () => {
  editor = await Editor.start({
    settings: { 'marginalia.fastModels': true },
    files: {
      'markup.txt': 'We saw <b>bold</b> and [a](command:x).',
      'long.txt': `${'The dog barks at the postman.\n\n'.repeat(3000)}Buffalo buffalo buffalo buffalo.`,
      'pond.tagged': [
        'the/DT dog/NN sees/VB a/DT fish/NN',
        'the/DT fish/NN swim/VB',
        'the/DT dog/NN fish/VB',
        'fish/NN swim/NN\n',
      ].join('\n'),
      'pond.txt': 'the fish fish swim\n\nthe zebra swim\n\nthe sees\n',
      'wide.marginalia': await confused(WIDE_TAGS),
      'longer.marginalia': await confused(WIDE_TAGS.map((tag) => `${'Case=Nom|'.repeat(6)}${tag}`)),
      'many.txt': Array.from({ length: 80 }, (_, i) => `w${5 * i}`).join(' '),
      'many.marginalia': await writeModel(
        trainModel(tagged(...many), { algorithm: 'hmm', order: 1 }),
      ),
    },
  });
});
afterAll(() => editor?.close());

const texts = (selector: string) =>
  expect.poll(() => editor.webview.locator(selector).allInnerTexts());
const tokens = () => texts('tbody th .word');
const press = (name: string | RegExp) =>
  editor.webview.getByRole('button', { name, exact: true }).click();
const showTab = (name: string) => editor.webview.getByRole('tab', { name }).click();
const cell = (name: string) => editor.webview.locator(`td[title^="${name} "]`);
const bestPath = () =>
  expect.poll(async () => {
    const titles = await editor.webview
      .locator('td.best')
      .evaluateAll((cells) => cells.map(({ title }) => title));
    return titles.map((title) => title.split(' ')[1]).join(' ');
  });

async function openInFirstGroup(name: string) {
  await editor.run('View: Focus First Editor Group');
  await editor.open(name);
}

async function save(choice: string, name: string): Promise<string> {
  await press('Save…');
  await editor.pick(choice);
  await expect
    .poll(() => editor.page.locator('.quick-input-box input').inputValue())
    .toContain(name);
  await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await expect.poll(() => existsSync(join(editor.workspace, name))).toBe(true);
  await editor.run('Notifications: Clear All Notifications');
  return editor.read(name);
}

test('the hover opens the heat map, which follows the cursor with the engine’s numbers', async () => {
  await editor.status.click();
  await expect.poll(() => editor.labels()).toContain('Ellis/PER');
  await (await editor.hover('notebook')).getByText('Show Marginals').click();
  await tokens().toEqual(expect.arrayContaining(['She', 'notebook', 'Society']));
  await editor.run('View: Close Primary Side Bar');
  await editor.click('arrow');
  await tokens().toEqual(words);

  const model = await loadModelFile('en-upos');
  const { tags, marginals } = decode(model, { words }, { marginals: true });
  await bestPath().toBe(tags.join(' '));
  await press('All 17');
  await expect.poll(() => editor.webview.locator('.cell').count()).toBe(marginals.length);
  const shown = await editor.webview.locator('.cell').allInnerTexts();
  marginals.forEach((p, at) => expect(Math.abs(Number(shown[at]) - 100 * p)).toBeLessThan(0.51));
  await press('Likely tags');

  await editor.webview.getByRole('rowheader', { name: 'banana' }).click();
  await texts('tr[aria-current=true] .word').toEqual(['banana']);
  await editor.run('View: Focus First Editor Group');
  const selection = editor.page.locator('[id="status.editor.selection"]');
  await expect.poll(() => selection.innerText()).toContain('(6 selected)');
});

test('the trellis has the k best paths, and Why sums to the lead over a rival', async () => {
  const model = await loadModelFile('en-upos');
  await showTab('Document');
  await editor.run('Marginalia: Show Marginals');
  await editor.webview.locator('.heat-map').waitFor();
  await showTab('Trellis');
  const paths = kBest(model, { words }, 5);
  await texts('.paths .chance').toEqual(
    paths.map(({ logProbability }) => formatPercent(Math.exp(logProbability))),
  );
  await editor.webview.getByRole('radio').nth(1).check();
  await expect
    .poll(() => editor.webview.locator('.on-route .tag').allTextContents())
    .toEqual(['*', ...paths[1].tags, 'STOP']);

  await editor.webview.getByRole('tab', { name: 'Trellis' }).press('ArrowRight');
  await editor.webview.locator('.strip button').nth(1).click();
  await texts('h2').toEqual([expect.stringContaining('“flies” is')]);
  await editor.webview.getByRole('combobox').selectOption('ADJ');
  const [rival] = kBest(model, { words }, 1, [undefined, 'ADJ']);
  const pinned = decode(model, { words }, { marginals: true }).marginals[
    17 + model.info.tags.indexOf('ADJ')
  ];
  const lead =
    model.info.temperature * (paths[0].logProbability - rival.logProbability - Math.log(pinned));
  await texts('.total strong').toEqual([formatSigned(lead)]);
  await editor.webview.locator('summary', { hasText: 'Word lists' }).press('Enter');
  await editor.webview.locator('[open] li', { hasText: 'WordNet' }).first().waitFor();
});

test('Compare shows a second model, and Document leads to the least sure word', async () => {
  await showTab('Compare');
  await editor.webview.getByRole('combobox').selectOption('en-xpos');
  const { tags } = decode(await loadModelFile('en-xpos'), { words });
  await texts('.opinions tbody td:last-child').toEqual(
    tags.map((tag) => expect.stringContaining(`${tag} `)),
  );
  await showTab('Document');
  const link = editor.webview.locator('.least-sure button').first();
  const [word] = (await link.innerText()).split(' ');
  await link.click();
  await texts('.passage [aria-current=true] .form').toEqual([word]);
  await editor.click('arrow');
});

test('no view has a serious accessibility fault, in any theme', async () => {
  const views = {
    'Heat map': '.heat-map',
    Trellis: '.trellis',
    Why: '.bars',
    Compare: '.opinions',
    Document: '.passage',
  };
  for (const theme of ['light', 'contrast', 'dark'] as const) {
    await setPanelTheme(editor, theme);
    for (const [tab, selector] of Object.entries(views)) {
      await showTab(tab);
      await editor.webview.locator(selector).waitFor();
      await editor.screenshot(`inspector-${selector.slice(1)}-${theme}`);
      expect(await seriousViolations(editor.webview)).toEqual([]);
    }
  }
});

test('it comes back after a reload, with its view and its model', async () => {
  await showTab('Trellis');
  await press('en-ner');
  const tags = () => expect.poll(() => editor.webview.locator('.on-route .tag').allTextContents());
  await tags().toContain('O');
  await editor.click('arrow');
  await editor.reload();
  await editor.webview.locator('.trellis').waitFor({ timeout: 90_000 });
  await tags().toContain('O');
  await press('en-upos');
});

test('markup in a word stays text, on screen and in what is saved', async () => {
  await showTab('Heat map');
  await openInFirstGroup('markup.txt');
  const joined = async () =>
    (await editor.webview.locator('tbody th .word').allInnerTexts()).join('');
  await expect.poll(joined).toBe('Wesaw<b>bold</b>and[a](command:x).');
  const svg = await save('SVG', 'markup-marginals.svg');
  const drawn = await editor.page.evaluate((text) => {
    const { documentElement } = new DOMParser().parseFromString(text, 'image/svg+xml');
    return [...documentElement.querySelectorAll('[text-anchor=end]')]
      .map((word) => word.textContent)
      .join('');
  }, svg);
  expect(drawn).toBe(await joined());
  expect(await save('Marginals as CSV', 'markup-marginals.csv')).toMatch(
    /^\uFEFFtoken,tag,ADJ,.*\r\nWe,PRON,/,
  );
});

test('the overview reads a long document to its end', async () => {
  await showTab('Document');
  await openInFirstGroup('long.txt');
  await texts('.summary').toEqual([expect.stringMatching(/^Of 21,005 tokens/)]);
  await editor.webview.locator('.skyline button').first().press('End');
  await texts('.passage [aria-current=true] .form').toEqual([expect.stringMatching(/uffalo/)]);
  await editor.screenshot('inspector-long');
});

test('400 tags and 80 tokens fit the panel', async () => {
  await showTab('Heat map');
  await openInFirstGroup('many.txt');
  await editor.run('Marginalia: Select Model');
  await editor.pick('many.marginalia');
  await texts('.best .tag').toEqual(Array.from({ length: 80 }, (_, i) => `T${5 * i}`));
  const scroller = editor.webview.locator('.heat-map');
  expect(await scroller.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0);
  await editor.screenshot('inspector-many');
});

test('stepping through a worked example shows its arithmetic', async () => {
  await openInFirstGroup('hmm/worked-examples.md');
  await editor.run('Marginalia: Select Model');
  await editor.pick('deal-talks-fail');
  await editor.click('talks');
  await showTab('Trellis');
  await texts('.paths .chance').toEqual(expect.arrayContaining(['29.8%']));
  await press('Step Through');
  for (const value of ['0.16', '0.06', '0.0128', '0.0288', '0.001152']) {
    await texts('.terms strong').toEqual([value]);
    await editor.page.keyboard.press('Enter');
  }
  const rows = async () =>
    (await editor.webview.locator('.terms tbody tr').allInnerTexts()).map((row) =>
      row.replace(/\s+/g, ' '),
    );
  await expect
    .poll(rows)
    .toEqual(['N 0.0128 × 0.6 × 0.3 = 0.002304', 'V 0.0288 × 0.2 × 0.3 = 0.001728']);
  await editor.screenshot('inspector-stepping');
  expect(await seriousViolations(editor.webview)).toEqual([]);
  await press('Next');
  await press('Forward');
  await texts('.terms strong').toEqual(['0.00772']);
  await editor.webview.locator('.node[aria-pressed=true]').press('Home');
  await press('Done');
  expect(await save('SVG', 'hmm/worked-examples-trellis.svg')).toContain('>0.00772</text>');
});

test('a click or a key pins a tag, and the neighbour follows', async () => {
  await showTab('Heat map');
  await bestPath().toBe('N N V');
  await cell('fail: N').click();
  await bestPath().toBe('N V N');
  expect(await cell('fail: N').getAttribute('title')).toContain('pinned');
  expect(await cell('talks: N').getAttribute('title')).toContain('25.7%');
  await editor.page.keyboard.press('ArrowUp');
  await editor.page.keyboard.press('Enter');
  await bestPath().toBe('N N N');
  await editor.screenshot('inspector-pinned');
  await press('Undo');
  await bestPath().toBe('N V N');
});

test('an HMM by plain counts shows the counts behind each probability', async () => {
  await openInFirstGroup('pond.txt');
  await editor.run('Marginalia: Train Model');
  await editor.pick('pond.tagged');
  await editor.pick('Plain Counts');
  await editor.answer('Save the model as');
  await editor.pick('This Workspace');
  await editor.notification('pond.marginalia is saved');
  await editor.run('Notifications: Clear All Notifications');
  await showTab('Trellis');
  await press('Viterbi');
  const choose = (token: number, tag: string) =>
    editor.webview.locator(`[data-token="${token}"] .node`, { hasText: tag }).click();
  await choose(3, 'VB');
  await texts('.counts li').toEqual([
    'P(VB | NN) = 3 / 6',
    'P(VB | VB) = 0 / 3',
    'P(“swim” | VB) = 1 / 3',
  ]);
  // 3/4 × 3/4, then 4/4 × 3/6, then 1/6 × 3/6, then 3/6 × 1/3
  await texts('.terms strong').toEqual(['0.00390625']);
  for (const theme of ['light', 'dark'] as const) {
    await setPanelTheme(editor, theme);
    await editor.screenshot(`inspector-counts-${theme}`);
  }
  expect(await seriousViolations(editor.webview)).toEqual([]);

  await editor.click('zebra');
  await editor.webview.locator('.trellis .word', { hasText: 'zebra' }).waitFor();
  await choose(1, 'NN');
  await editor.webview.getByText('“zebra” is not in the corpus, so every tag takes 1').waitFor();
  await editor.screenshot('inspector-counts-unseen');
  await editor.click('sees');
  await editor.webview.getByText('Every path has a pair of tags that the corpus lacks').waitFor();
  await choose(1, 'VB');
  await texts('.counts li').toContain('P(VB | DT) = 0 / 4');
  await editor.screenshot('inspector-counts-no-path');
});

test.each(['wide', 'longer'])(
  '%s tags stay apart and whole in a confusion matrix',
  async (name) => {
    await editor.run('View: Close All Editors');
    await editor.openTab(`${name}.marginalia`);
    await shownPanel(editor).getByRole('heading', { name, level: 1 }).waitFor();
    const boxes = await shownPanel(editor)
      .locator('.matrix thead span')
      .evaluateAll((spans) =>
        spans.map((span) => {
          const text = document.createRange();
          text.selectNodeContents(span);
          const { left, right, height } = text.getBoundingClientRect();
          return { left, right, spare: span.parentElement.clientHeight - height };
        }),
      );
    expect(boxes.length).toBeGreaterThan(6);
    boxes.slice(1).forEach(({ left }, at) => expect(left - boxes[at].right).toBeGreaterThan(7));
    for (const { spare } of boxes) expect(spare).toBeGreaterThanOrEqual(0);
  },
);
