import { attempt, type Plugin } from '@firebreak/core';
import { isPage } from '../../environment';
import { EDGE_ATTRIBUTES, isPageTranslated, showsTranslation } from './marks';
import { createRepairs } from './repairs';
import { tolerateMoves } from './tolerate-moves';

const WATCH = { subtree: true, childList: true, attributeFilter: EDGE_ATTRIBUTES };

/**
 * Keeps React working, and its text current, on a page that the browser translates. Only once that
 * happens does it wrap `removeChild` and `insertBefore`.
 */
export function translatedPages(): Plugin {
  return () => {
    if (!isPage()) return;
    const observer = new MutationObserver((records) => attempt(() => hear(records)));
    const repairs = createRepairs(observer);
    let unpatch: (() => void) | undefined;

    function start(): void {
      // React's tree is whole again only after its commit, which is still before the next paint.
      unpatch = tolerateMoves((parent) =>
        queueMicrotask(() => attempt(() => repairs.repair(parent))),
      );
      observer.observe(document, { ...WATCH, characterData: true });
    }

    function hear(records: MutationRecord[]): void {
      if (!unpatch && records.some(showsTranslation)) start();
      if (unpatch) repairs.hear(records);
    }

    observer.observe(document, WATCH);
    if (isPageTranslated()) {
      start();
      document.querySelectorAll('body *').forEach(repairs.review);
    }
    return () => {
      observer.disconnect();
      unpatch?.();
    };
  };
}
