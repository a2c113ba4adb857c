import { useLayoutEffect, useRef, useState, type RefObject } from 'react';

/** Focuses any element, and leaves it as it was once focus moves on. */
function focus(element: HTMLElement): void {
  if (!element.hasAttribute('tabindex')) {
    element.tabIndex = -1;
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
}

/**
 * Takes the focus that a crash removed from the page, and on recovery hands it to the parent
 * element, which unlike the children is sure to outlive a loading state.
 */
export function useFocusHandover(): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  // During the fallback's first render the crashed part is still in the document.
  const [focused] = useState(globalThis.document?.activeElement);

  useLayoutEffect(() => {
    const panel = ref.current;
    const parent = panel?.parentElement;
    if (!parent) return;
    if (!focused?.isConnected || (focused === parent && parent !== document.body)) focus(panel);
    return () => {
      if (panel.contains(document.activeElement)) focus(parent);
    };
  }, [focused]);

  return ref;
}
