const assert = require('node:assert/strict');
const vscode = require('vscode');
const {
  configure,
  eventually,
  hoverAt,
  labelsOf,
  openTagged,
  reset,
  run,
  write,
} = require('./support.cjs');

const shows = (editor, expected) => eventually(() => labelsOf(editor), expected);

describe('Tag Document', () => {
  afterEach(reset);

  it('turns tags on and off in an untitled document, and leaves the text alone', async () => {
    const untitled = await vscode.workspace.openTextDocument({ content: 'The dog arrived.' });
    const editor = await vscode.window.showTextDocument(untitled);
    await run('tagDocument');
    await shows(editor, 'The/DET dog/NOUN arrived/VERB');
    await run('tagDocument');
    await shows(editor, '');
    assert.equal(await hoverAt(editor, 'dog'), undefined);
    assert.equal(editor.document.version, 1);
  });

  it('follows edits, with Windows line ends too', async () => {
    const editor = await openTagged('We left.\r\n\r\nThe dog\r\narrived.');
    await editor.edit((edit) => edit.insert(new vscode.Position(2, 4), 'old '));
    await shows(editor, 'We/PRON left/VERB The/DET old/ADJ dog/NOUN arrived/VERB');
  });

  it('skips front matter, code and addresses in Markdown', async () => {
    const text =
      '---\ntitle: A dog\n---\n\nShe likes `big dogs` at https://example.com\n\n```\nthe cat\n```\n';
    await shows(await openTagged(text, 'md'), 'She/PRON likes/VERB at/ADP');
  });

  it('finds the comments of a program', async () => {
    const editor = await openTagged('total = 1  # The dog arrived.\n', 'py');
    assert.match((await hoverAt(editor, 'dog')).text, /\*\*\[?NOUN\b.*\*\*: noun/);
    assert.equal(await hoverAt(editor, 'total'), undefined);
  });

  it('tags chosen languages as they open', async () => {
    await configure('autoTag', ['markdown']);
    const editor = await vscode.window.showTextDocument(await write('auto.md', 'The dog arrived.'));
    await shows(editor, /dog\/NOUN/);
    await run('tagDocument');
    await shows(editor, '');
  });

  it('filters tags and hides labels', async () => {
    const editor = await openTagged('The dog arrived quietly.');
    await configure('onlyTags', ['adverb']);
    await shows(editor, 'quietly/ADV');
    await run('toggleLabels');
    await shows(editor, '');
  });

  it('follows the viewport through a 10 MB document', async () => {
    const text = `${'The dog arrived in the garden all day.\n\n'.repeat(260_000)}We finally arrived.`;
    const editor = await vscode.window.showTextDocument(await write('large.txt', text));
    await run('tagDocument');
    await shows(editor, /^The\/DET dog\/NOUN/);
    await vscode.commands.executeCommand('cursorBottom');
    await shows(editor, /finally\/ADV arrived\/VERB$/);
    assert.ok((await labelsOf(editor)).split(' ').length < 1500);
  });

  it('gives a hover the exact range of its token', async () => {
    const editor = await openTagged('😀 She doesn’t zorbify it.');
    const { range, text } = await hoverAt(editor, 'zorbify');
    assert.equal(editor.document.getText(range), 'zorbify');
    assert.match(text, /new to the model/);
  });
});

describe('Select Model', () => {
  afterEach(reset);

  const hmm = (first, second) =>
    JSON.stringify({
      transitions: { '*': { [first]: 1 }, [first]: { [second]: 1 }, [second]: { [first]: 1 } },
      emissions: { [first]: { bears: 0.5, fish: 0.5 }, [second]: { bears: 0.5, fish: 0.5 } },
    });

  it('replaces the model of the same kind and keeps the other', async () => {
    const editor = await openTagged('She lives in London.');
    await run('selectModel', 'en-xpos');
    await shows(editor, 'She/PRP lives/VBZ in/IN London/LOC');
    await configure('models', ['en-ner']);
    await shows(editor, 'London/LOC');
  });

  it('reloads a model whose file changes', async () => {
    const editor = await openTagged('bears fish');
    await run('selectModel', await write('toy.hmm.json', hmm('N', 'V')));
    await shows(editor, 'bears/N fish/V');
    await write('toy.hmm.json', hmm('A', 'B'));
    await shows(editor, 'bears/A fish/B');
  });

  it('keeps the active model when another cannot be read', async () => {
    const editor = await openTagged('The dog arrived.');
    await run('selectModel', await write('broken.marginalia', 'not a model'));
    await run('selectModel', 'missing.marginalia');
    assert.deepEqual(vscode.workspace.getConfiguration('marginalia').get('models'), [
      'en-upos-accurate',
      'en-entities',
    ]);
    await shows(editor, 'The/DET dog/NOUN arrived/VERB');
  });
});

describe('Train Model', () => {
  afterEach(reset);

  it('makes a model of tagged lines, which labels each line', async () => {
    const pair = (n) => `<question>What is part ${n} for?\n<answer>    It holds part ${n + 1}.\n`;
    await write('faq.txt', [1, 2, 3, 4, 5, 6].map(pair).join(''));
    const plan = { files: ['faq.txt'], format: 'lines' };
    await run('trainModel', await write('faq.train.json', JSON.stringify(plan)));
    await run('selectModel', 'faq.marginalia');
    const editor = await openTagged('What is it for?\n    It holds the lid.');
    await shows(editor, /\?\/question .*\.\/answer$/);
  });
});
