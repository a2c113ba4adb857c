/** Most crawlers give the address of a page about themselves. Cubot makes phones. */
const CRAWLER = /[^u]bot\b|crawl|spider|https?:|preview|-google|google(-|other)|barracuda/i;

/** Search engines, link previews and mail scanners. A headless browser is someone's test. */
export const isCrawler = (userAgent = ''): boolean => CRAWLER.test(userAgent);
