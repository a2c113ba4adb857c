import { useState, type RefCallback } from 'react';
import { useNearestBoundary } from '../boundary/context';

/** Focuses any element, and leaves it as it was once focus moves on. */
function focus(element: HTMLElement): void {
  if (!element.hasAttribute('tabindex')) {
    element.setAttribute('tabindex', '-1');
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
}

function createHandover(focused?: Element | null): RefCallback<HTMLElement> {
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
export function useFocusHandover(): RefCallback<HTMLElement> {
  // Under another library's boundary, the crashed part is still in the document at this point.
  const focused =
    useNearestBoundary()?.state.failure?.focused ?? globalThis.document?.activeElement;
  return useState(() => createHandover(focused))[0];
}
