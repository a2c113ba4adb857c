import { isCrawler } from '@firebreak/core';

/** Whether this page is being visited by a crawler or a mail scanner. */
export const isCrawlerVisit = (): boolean => isCrawler(globalThis.navigator?.userAgent);
