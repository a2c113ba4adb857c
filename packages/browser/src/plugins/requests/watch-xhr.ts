import { listen } from '../../listen';
import { wrap } from '../wrap';
import type { EndRequest, SentRequest, StartRequest } from './start-request';

const HEADERS_RECEIVED = 2;

interface XhrWatch {
  /** The app's handler may run before our listener, and throw. So errors ask for this first. */
  noteAnswered: () => void;
  stop: () => void;
}

export function watchXhr(start: StartRequest): XhrWatch {
  const opened = new WeakMap<XMLHttpRequest, SentRequest>();
  const inFlight = new Map<XMLHttpRequest, EndRequest>();

  function finish(xhr: XMLHttpRequest): void {
    const end = inFlight.get(xhr);
    inFlight.delete(xhr);
    // Asking for one header by name logs an error if another origin does not expose it.
    end?.(xhr.status, /^server-timing:.*/im.exec(xhr.getAllResponseHeaders())?.[0]);
  }

  function noteAnswered(): void {
    for (const xhr of inFlight.keys()) if (xhr.readyState >= HEADERS_RECEIVED) finish(xhr);
  }

  function send(xhr: XMLHttpRequest, [body]: string[]): void {
    inFlight.set(xhr, start({ ...opened.get(xhr)!, body }));
    const stop = listen(
      ['readystatechange'],
      () => {
        noteAnswered();
        if (!inFlight.has(xhr)) stop();
      },
      xhr,
    );
  }

  /** Looks at a call before it is made, and can do it no harm. */
  const before = (name: string, look: (xhr: XMLHttpRequest, args: string[]) => void) =>
    wrap(globalThis.XMLHttpRequest?.prototype, name, { before: look });

  const undoings = [
    before('open', (xhr, [method, url]) => {
      opened.set(xhr, { method: method!, url: url! });
      // Opening it again ends the request under way, with no event.
      finish(xhr);
    }),
    before('setRequestHeader', (xhr, [name, value]) => {
      if (/^traceparent$/i.test(name!)) opened.get(xhr)!.traceparent = value;
    }),
    before('send', send),
  ];
  return { noteAnswered, stop: () => undoings.forEach((undo) => undo?.()) };
}
