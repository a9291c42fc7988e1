// Helpers for the tests of the webviews.
import axe from 'axe-core';
import type { FrameLocator } from 'playwright-core';
import type { Editor } from './driver';

/** The document of the panel that is on screen; those in hidden tabs stay in the page. */
export const shownPanel = ({ page }: Editor): FrameLocator =>
  page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');

/** What axe-core finds serious or critical. */
export async function seriousViolations(panel: FrameLocator): Promise<string[]> {
  const frame = await (await panel.locator('main').elementHandle()).ownerFrame();
  if (!(await frame.evaluate(() => 'axe' in window))) await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(() =>
    window.axe.run(document, { resultTypes: ['violations'] }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes: [node] }) => `${id}: ${node.html} ${node.failureSummary}`);
}

/** Changes the theme, and waits until the panel has followed. */
export async function setPanelTheme(editor: Editor, theme: 'dark' | 'light' | 'contrast') {
  await editor.setTheme(theme);
  const name = theme === 'contrast' ? 'high-contrast' : theme;
  await shownPanel(editor).locator(`body.vscode-${name}`).waitFor();
}
