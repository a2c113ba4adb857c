/** Most crawlers give the address of a page about themselves. Cubot makes phones. */
const CRAWLER = /[^u]bot\b|crawl|spider|https?:|preview|-google|google(-|other)|barracuda/i;

/** Search engines, link previews and mail scanners. A headless browser is someone's test. */
export const isCrawler = (userAgent = ''): boolean => CRAWLER.test(userAgent);

/** Whether errors of this category are no fault that a person met. */
export const isNoise = (category: string | undefined): boolean =>
  category === 'cancelled' || category === 'bot';
