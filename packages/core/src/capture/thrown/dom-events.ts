import type { Exception } from '../../model';
import { attempt, read } from '../../support';

/** What the various kinds of event have to say. React's events wrap the browser's. */
type AnyEvent = Partial<Omit<ErrorEvent & PromiseRejectionEvent, 'target'>> & {
  nativeEvent?: AnyEvent;
  target?: Partial<HTMLImageElement & HTMLLinkElement & WebSocket & FileReader>;
};

const isEvent = (value: unknown): value is AnyEvent => !!read(value, 'preventDefault');

function contentOf(event: AnyEvent): unknown {
  if (event.promise) return event.reason;
  // A FileReader or an IndexedDB request holds a DOMException. A video's error has no name or URL.
  const held = event.target?.error;
  return event.error ?? (event.message || (held?.name ? held : event));
}

/** The failure that an event announces, which other ways may report too. Else the value itself. */
export const unwrapEvent = (value: unknown): unknown =>
  isEvent(value) ? attempt(() => contentOf(value.nativeEvent ?? value)) : value;

/** A frame for the position that an error event gives. */
export const originOf = ({ filename, lineno, colno }: AnyEvent): string | undefined =>
  filename && `    at ${filename}:${lineno}:${colno}`;

/** For the `error` event of an element or a socket, which says nothing by itself. */
export function describeFailedLoad({ type, target }: AnyEvent): Exception | undefined {
  if (type !== 'error' || !target) return undefined;
  const url = target.currentSrc || target.src || target.href || target.url;
  if (!url) return undefined;
  const loader = target.localName ?? target.constructor.name;
  // A data URL is the content itself.
  const address = url.replace(/^(data:[^;,]*)[^]*/, '$1');
  return { name: 'ResourceError', message: `Failed to load <${loader}> ${address}` };
}
