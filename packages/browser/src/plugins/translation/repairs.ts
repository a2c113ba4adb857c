import { isTranslators } from './marks';
import { fiberOf, reactChildren, type Child } from './react-children';

const ANY_CHANGE = { childList: true, characterData: true, attributes: true, subtree: true };

/**
 * Leaves a translated element alone until React changes something in it, and then gives it React's
 * own nodes back. The browser translates those afresh.
 */
export interface Repairs {
  /** Notes which of React's nodes a translator has taken out of `element`, or repairs it. */
  review: (element: Node) => void;
  hear: (records: MutationRecord[]) => void;
  repair: (element: Node) => void;
}

const areSame = (these: Child[], those: Child[]): boolean =>
  these.length === those.length &&
  these.every(
    ({ node, text }, index) => node === those[index]!.node && text === those[index]!.text,
  );

/** `observer` is told to watch the nodes that are out of the page, since React goes on updating them. */
export function createRepairs(observer: MutationObserver): Repairs {
  /** React's children of each translated element, as they were when it was translated. */
  const translated = new WeakMap<Node, Child[]>();
  /** Where each node that was taken out belongs. */
  const homes = new WeakMap<Node, Node>();

  function repair(element: Node): void {
    translated.delete(element);
    const children = reactChildren(element);
    if (!children) return;
    const own = new Set(children.map(({ node }) => node));
    for (const node of [...element.childNodes]) {
      if (!own.has(node) && (node instanceof Text ? !fiberOf(node) : isTranslators(node)))
        node.remove();
    }
    // Only what is out of place moves, since a field that moves loses the focus.
    let next: Node | null = null;
    for (const { node, text } of children.reverse()) {
      if (text !== undefined && node.nodeValue !== text) node.nodeValue = text;
      const isInPlace =
        node.parentNode === element &&
        (!next || node.compareDocumentPosition(next) & Node.DOCUMENT_POSITION_FOLLOWING);
      if (!isInPlace) element.insertBefore(node, next);
      if (homes.delete(node) && translated.has(node)) repair(node);
      next = node;
    }
  }

  function review(element: Node): void {
    const children = reactChildren(element);
    if (!children) return void translated.delete(element);
    const before = translated.get(element);
    if (before && !areSame(before, children)) return repair(element);
    for (const { node } of children) {
      if (node.parentNode === element) continue;
      translated.set(element, children);
      homes.set(node, element);
      if (!node.isConnected) observer.observe(node, ANY_CHANGE);
    }
  }

  function hear(records: MutationRecord[]): void {
    const outdated = new Set<Node>();
    const touched = new Set<Node>();
    for (const { target, removedNodes } of records) {
      // Edge shows a copy of a link or of bold text, while React changes the original.
      const top = target.getRootNode();
      const element = target instanceof Text ? (homes.get(target) ?? target.parentNode) : target;
      if (top instanceof Element && homes.has(top)) outdated.add(homes.get(top)!);
      else if (element && (translated.has(element) || [...removedNodes].some(fiberOf)))
        touched.add(element);
    }
    outdated.forEach(repair);
    touched.forEach(review);
  }

  return { review, hear, repair };
}
