import { useState, type RefCallback } from 'react';

/** Focuses any element, and leaves it as it was once focus moves on. */
function focus(element: HTMLElement): void {
  if (!element.hasAttribute('tabindex')) {
    element.setAttribute('tabindex', '-1');
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
}

function createHandover(): RefCallback<HTMLElement> {
  // During the fallback's first render the crashed part is still in the document.
  const focused = globalThis.document?.activeElement;
  let panel: HTMLElement | undefined;

  return (mounted) => {
    if (mounted) {
      panel = mounted;
      if (!focused?.isConnected) focus(panel);
    } else if (panel?.contains(document.activeElement)) focus(panel.parentElement!);
  };
}

/**
 * A ref that takes the focus that a crash removed from the page, and on recovery hands it to the
 * parent element, which unlike the children is sure to outlive a loading state.
 */
export const useFocusHandover = (): RefCallback<HTMLElement> => useState(createHandover)[0];
