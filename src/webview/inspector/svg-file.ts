const STYLES = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'font-size',
  'font-weight',
  'font-style',
];
const ONLY_ON_SCREEN = /^(class|style|role|tabindex|aria-.*|data-.*)$/;

/** A picture on the page as a file that stands alone: the theme's styles become attributes. */
export function svgFileOf(picture: SVGSVGElement): string {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const originals = [picture, ...picture.querySelectorAll('*')];
  [copy, ...copy.querySelectorAll('*')].forEach((element, index) => {
    for (const name of element.getAttributeNames())
      if (ONLY_ON_SCREEN.test(name)) element.removeAttribute(name);
    if (!element.matches('text, rect, path')) return;
    const style = getComputedStyle(originals[index]!);
    for (const name of STYLES) {
      if (element.matches('text') || !name.startsWith('font'))
        element.setAttribute(name, style.getPropertyValue(name));
    }
  });
  const { backgroundColor, fontFamily } = getComputedStyle(document.body);
  const paper = document.createElementNS(copy.namespaceURI, 'rect');
  for (const side of ['width', 'height']) paper.setAttribute(side, '100%');
  paper.setAttribute('fill', backgroundColor);
  copy.prepend(paper);
  copy.setAttribute('font-family', fontFamily);
  // XML has no way to write control characters or half a surrogate pair.
  return `${new XMLSerializer().serializeToString(copy).replace(/(?!\t)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\uFFFD')}\n`;
}
