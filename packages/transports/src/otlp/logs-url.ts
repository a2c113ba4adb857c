import { parseHttpUrl } from '../url';

/** A collector's bare address gets the standard path; any other URL is used as it is. */
export function parseLogsUrl(text: string): string {
  const url = parseHttpUrl('url', text, 'https://collector.example.com:4318/v1/logs');
  if (url.username || url.password) {
    throw new TypeError('url holds credentials; send them in an Authorization header');
  }
  if (url.pathname === '/') url.pathname = '/v1/logs';
  return url.href;
}
