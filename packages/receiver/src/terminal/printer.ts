import type { Batch, ErrorReport } from '@firebreak/core';
import { detached, titleOf, twinOf } from '@firebreak/report';
import { LRUCache } from 'lru-cache';
import { painter, wantsColor } from './paint';
import { renderEvent } from './render-event';

const MAX_REMEMBERED = 10_000;
/** How long a browser's twin waits for the server error that says what happened. */
const TWIN_WAIT_MS = 2000;
/** Waiting events are outside the relay's budget for memory. */
const MAX_WAITING = 8;
const TWIN_MEMORY_MS = 10 * 60_000;

export interface Printer {
  take: (batch: Batch) => void;
  /** Prints the events that are still waiting. */
  flush: () => void;
}

/** Prints each event once, however often it is sent. */
export function createPrinter(print: (text: string) => void): Printer {
  const color = wantsColor();
  const paint = painter(color);
  const printed = new LRUCache<string, 'reduced' | 'full'>({ max: MAX_REMEMBERED });
  const serverTitles = new LRUCache<string, string>({ max: MAX_REMEMBERED, ttl: TWIN_MEMORY_MS });
  const waiting = new Map<ErrorReport, NodeJS.Timeout>();
  const write = (text: string): void => print(`${text}\n`);

  function printBrowserTwin(event: ErrorReport): void {
    clearTimeout(waiting.get(event));
    waiting.delete(event);
    const title = serverTitles.get(twinOf(event)?.key ?? '');
    const place = event.url ? ` at ${event.url}` : '';
    write(
      title === undefined
        ? renderEvent(event, { color })
        : paint(`The server's "${title}" reached the browser${place}`, 'dim'),
    );
  }

  function printError(event: ErrorReport): void {
    const twin = twinOf(event);
    if (twin?.side === 'browser') {
      if (serverTitles.has(twin.key)) printBrowserTwin(event);
      else waiting.set(event, setTimeout(printBrowserTwin, TWIN_WAIT_MS, event).unref());
      if (waiting.size > MAX_WAITING) printBrowserTwin([...waiting.keys()][0]!);
      return;
    }
    if (twin) {
      const { name, message } = titleOf(event);
      serverTitles.set(twin.key, detached(`${name}: ${message}`.slice(0, 200)));
    }
    write(renderEvent(event, { color }));
  }

  function isNews(event: Batch['events'][number]): boolean {
    const form = event.type === 'error' && event.reduced ? 'reduced' : 'full';
    const known = printed.get(event.id);
    if (known === 'full' || known === form) return false;
    printed.set(event.id, form);
    return true;
  }

  return {
    take({ events, dropped = {} }) {
      const news = events.filter(isNews);
      // Every page load sends vitals and a session, which would bury the errors. The inbox has them.
      for (const event of news.filter(({ type }) => type !== 'vital' && type !== 'session')) {
        if (event.type === 'error') printError(event);
        else write(renderEvent(event, { color }));
      }
      const drops = Object.entries(dropped).map(([reason, count]) => `${count} ${reason}`);
      const isResent = events.length > 0 && news.length === 0;
      if (drops.length > 0 && !isResent) {
        write(paint(`Dropped before delivery: ${drops.join(', ')}`));
      }
    },
    flush: () => [...waiting.keys()].forEach(printBrowserTwin),
  };
}
