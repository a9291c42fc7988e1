import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Editor } from './driver';

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start({
    files: {
      'dog.txt': 'The dog barks.\n\nA cat sleeps.\n\nOur bird sings.\n',
      'slow.txt': 'The train waits.\n',
      'pets.txt': 'The/DT dog/NN barks/VBZ ./.\n',
    },
    // The extension then runs in the browser's web worker, from its `browser` entry.
    settings: { 'remote.extensionKind': { 'marginalia.marginalia': ['web'] } },
  });
});
afterEach(({ task }) => editor.screenshotIfFailed(task));
afterAll(() => editor?.close());

/** Holds back all that the page sends to its server, until `release()` is called there. */
const STALL = `{
  const { send } = WebSocket.prototype;
  const held = [];
  WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)); };
  window.release = () => { WebSocket.prototype.send = send; held.forEach((go) => go()); };
  undefined;
}`;

test('a command waits for a file that is still being opened', async () => {
  // The palette waits for the server when it is first used.
  await editor.run('View: Focus Active Editor Group');
  await editor.openTab('slow.txt', () => editor.page.evaluate(STALL));
  await editor.run('Marginalia: Tag Document');
  await editor.page.evaluate('release()');
  await expect.poll(() => editor.labels()).toContain('train/NOUN');
});

test('in the web-worker host, tags, hovers and the inspector work, and training says it cannot', async () => {
  await editor.open('dog.txt');
  await editor.run('Marginalia: Tag Document');
  await expect.poll(() => editor.labels()).toContain('dog/NOUN');
  await editor.status.getByText('en-entities').waitFor();
  const hover = await editor.hover('dog');
  await expect.poll(() => hover.innerText()).toMatch(/%\s+NOUN: noun/);
  await editor.run('Marginalia: Show Marginals');
  await editor.webview.getByText('barks').first().waitFor();
  await editor.run('Marginalia: Train Model');
  await editor.notification('Train Model does not work in VS Code for the Web');
  await editor.screenshot('web');

  await editor.open('pets.txt');
  await editor.page.locator('.statusbar-item', { hasText: 'Tags: word/TAG' }).waitFor();
});

test('there too, a model learns from corrections', async () => {
  await editor.run('View: Close All Editors');
  await editor.open('dog.txt');
  await expect.poll(() => editor.labels()).toContain('dog/NOUN');
  await editor.click('dog');
  await editor.page.keyboard.press('Control+a');
  await editor.page.keyboard.press('Alt+y');
  await editor.status.getByText('en-upos-accurate (adapted)').waitFor();
});
