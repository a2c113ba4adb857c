/** Elements that show something of their own. A dash marks a custom element. */
const SELF_DRAWN = /^(img|svg|canvas|video|iframe|embed|object|input|select|textarea|button)$|-/;

const isText = ({ nodeType, nodeValue }: Node): unknown => nodeType === 3 && nodeValue!.trim();

/** Whether a person would see this element itself, leaving its children aside. */
export function isContent(element: Element): unknown {
  const { width, height } = element.getBoundingClientRect();
  const { display, backgroundImage, backgroundColor, borderTopWidth } = getComputedStyle(element);
  const hasText = [...element.childNodes].some(isText);
  if (display === 'contents') return hasText;
  // Text for screen readers is one pixel wide.
  if (width < 2 || height < 2) return false;
  if (element.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) === false) {
    return false;
  }
  const isPainted = backgroundColor !== 'rgba(0, 0, 0, 0)' || borderTopWidth !== '0px';
  return (
    SELF_DRAWN.test(element.localName) ||
    element.shadowRoot !== null ||
    hasText ||
    backgroundImage !== 'none' ||
    // A spinner or a skeleton, but not the page's own background.
    (isPainted && width * height < (innerWidth * innerHeight) / 2)
  );
}

/** React marks what it has rendered, so a portal's content is known outside the root too. */
const isReacts = (element: Element): boolean =>
  Object.keys(element).some((key) => /^__react(Fiber|Int)/.test(key));

export function findContent(root: Element | null): Element | undefined {
  return [...document.querySelectorAll('body, body *')].find(
    (element) => (root?.contains(element) || isReacts(element)) && isContent(element),
  );
}
