// These run in the page, on an editor's `.view-lines`, so each must stand alone.

/** Every label with the word before it, whether drawn as an inlay hint or as a decoration. */
export function readLabels(lines: Element) {
  const edge = lines.closest('.editor-scrollable').getBoundingClientRect().right;
  const top = (line: Element) => line.getBoundingClientRect().top;
  const labels = [];
  let text = '';
  for (const line of [...lines.children].sort((a, b) => top(a) - top(b))) {
    for (const span of line.querySelectorAll(':scope > span > span')) {
      const drawn = getComputedStyle(span, '::after').content;
      const isHint = span.className.includes('dyn-rule-');
      if (!isHint) text += span.textContent;
      const label = isHint ? span.textContent.trim() : /^"(.+)"$/.exec(drawn)?.[1];
      if (!label) continue;
      const word = text.trim().split(/\s/).at(-1) || labels.at(-1)?.word;
      labels.push({ word, label, fits: span.getBoundingClientRect().right <= edge });
      text = '';
    }
    text += ' ';
  }
  return labels;
}

/** The editor cuts a line wherever a mark begins or ends, so a misplaced mark splits a word. */
export function readMarkedPieces(lines: Element) {
  const top = (line: Element) => line.getBoundingClientRect().top;
  return [...lines.children]
    .sort((a, b) => top(a) - top(b))
    .flatMap((line) => [...line.querySelectorAll('[class*=ced-]')].map((span) => span.textContent));
}

export function readStyle(lines: Element, text: string) {
  const spans = [...lines.querySelectorAll('.view-line > span > span')];
  const span = spans.find((each) => each.textContent.replaceAll('\u00a0', ' ').includes(text));
  if (!span) return undefined;
  const { color, textDecorationLine, fontWeight } = getComputedStyle(span);
  return { color, textDecorationLine, fontWeight };
}

/** The middle of the topmost occurrence of a word. */
export function boxOfText(lines: Element, text: string) {
  const found = [];
  const walker = document.createTreeWalker(lines, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const at = walker.currentNode.textContent.replaceAll('\u00a0', ' ').indexOf(text);
    if (at < 0) continue;
    const range = document.createRange();
    range.setStart(walker.currentNode, at);
    range.setEnd(walker.currentNode, at + text.length);
    const { x, y, width, height } = range.getBoundingClientRect();
    found.push({ x: x + width / 2, y: y + height / 2 });
  }
  return found.sort((a, b) => a.y - b.y || a.x - b.x)[0];
}
