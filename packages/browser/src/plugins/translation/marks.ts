import { fiberOf } from './react-children';

/** Edge numbers what it has translated. Chrome wraps each text in a `<font>`, as Edge does with some. */
export const EDGE_ATTRIBUTES = ['_msttexthash', '_msthash', '_mstmutation', '_istranslated'];

/** Whether a translator made this element, as a wrapper or as its copy of one of React's. */
export function isTranslators(node: Node): boolean {
  if (!(node instanceof Element)) return false;
  const isMarked =
    node.localName === 'font' || EDGE_ATTRIBUTES.some((name) => node.hasAttribute(name));
  return isMarked && !fiberOf(node);
}

/** For a record of an observer that watches children and `EDGE_ATTRIBUTES`. */
export function showsTranslation({ type, addedNodes }: MutationRecord): boolean {
  // A rich-text editor makes `<font>` elements too.
  const isWrapper = (node: Node): boolean =>
    node.nodeName === 'FONT' && !(node as HTMLElement).isContentEditable && isTranslators(node);
  return type === 'attributes' || [...addedNodes].some(isWrapper);
}

export const isPageTranslated = (): boolean =>
  !!document.querySelector(
    '.translated-ltr, .translated-rtl, font[style*="vertical-align"], [_msttexthash]',
  );
