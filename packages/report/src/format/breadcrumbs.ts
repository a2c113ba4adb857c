import type { Breadcrumb } from '@firebreak/core';
import { formatDuration, formatValue } from './values';

/** The page's own origin would only repeat on every line. */
function shorten(address: unknown, pageUrl = ''): string {
  const [origin] = /^https?:\/\/[^/]+(?=\/)/.exec(pageUrl) ?? [];
  const text = formatValue(address);
  return origin && text.startsWith(`${origin}/`) ? text.slice(origin.length) : text;
}

export function describeBreadcrumb(
  { category, message, data = {} }: Breadcrumb,
  pageUrl?: string,
): string {
  const { method, url, status, durationMs, from, to } = data;
  if (category === 'navigation' && to) return `${shorten(from, pageUrl)} → ${shorten(to, pageUrl)}`;
  const parts =
    category === 'http' && url
      ? [
          message,
          `${formatValue(method)} ${shorten(url, pageUrl)}`.trim(),
          status === 0 ? 'no answer' : status,
          typeof durationMs === 'number' && formatDuration(durationMs),
        ]
      : [message, Object.keys(data).length > 0 && data];
  return parts
    .filter(Boolean)
    .map((part) => formatValue(part))
    .join(' · ');
}
