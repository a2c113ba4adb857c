export const isPage = (): boolean => typeof document !== 'undefined';

export const isPageOrWorker = (): boolean => isPage() || 'importScripts' in globalThis;
