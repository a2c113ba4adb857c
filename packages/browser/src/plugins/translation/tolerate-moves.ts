import { wrap } from '../wrap';
import { fiberOf } from './react-children';

/**
 * Lets React remove a node, or insert before one, that is no longer where it left it, and tells
 * `onMiss` of the parent. Any other misuse throws as before. Returns the undoing.
 */
export function tolerateMoves(onMiss: (parent: Node) => void): () => void {
  let isActive = true;

  function wasMoved(parent: Node, node: Node | null): boolean {
    const isMiss =
      isActive && node instanceof Node && node.parentNode !== parent && !!fiberOf(node);
    if (isMiss) onMiss(parent);
    return isMiss;
  }

  const restores = [
    wrap(Node.prototype, 'removeChild', {
      before(parent: Node, [child]: [Node]) {
        if (wasMoved(parent, child)) parent.appendChild(child);
      },
    }),
    wrap(Node.prototype, 'insertBefore', {
      before(parent: Node, args: [node: Node, next: Node | null]) {
        if (wasMoved(parent, args[1])) args[1] = null;
      },
    }),
  ];
  return () => {
    isActive = false;
    restores.forEach((restore) => restore?.());
  };
}
