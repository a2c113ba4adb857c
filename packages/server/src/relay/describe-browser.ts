import type { Batch } from '@firebreak/core';

const FIRST_LANGUAGE = /^[a-z]{2,3}(?:-\w{2,8}){0,3}(?=\s*(?:[,;]|$))/i;

/** What a page's request says of its browser, and a backend would read from it if it came directly. */
export function describeBrowser({ headers }: Request): Pick<Batch, 'userAgent' | 'locale'> {
  const userAgent = headers.get('user-agent');
  const locale = FIRST_LANGUAGE.exec(headers.get('accept-language') ?? '')?.[0];
  return { ...(userAgent && { userAgent }), ...(locale && { locale }) };
}
