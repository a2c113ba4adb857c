import {
  attempt,
  callSite,
  type Client,
  type IntegrationOptions,
  type Level,
  type Plugin,
} from '@firebreak/core';
import { formatConsoleText, isPrimitive } from './console-format';
import { withoutGetters } from './without-getters';

type Method = 'error' | 'warn' | 'info' | 'log';

export interface ConsoleCaptureOptions {
  /** The console methods whose calls become events. Default: `['error']`. */
  levels?: Method[];
}

const LEVELS: Record<Method, Level> = {
  error: 'error',
  warn: 'warning',
  info: 'info',
  log: 'info',
};

const isError = (value: unknown): boolean => typeof (value as Error | null)?.stack === 'string';

function report(client: Client, method: Method, args: unknown[], site: string): void {
  const text = formatConsoleText(args);
  if (text.startsWith('[firebreak]')) return;
  const error = args.find(isError);
  const others = args.filter((arg) => (error ? arg !== error : !isPrimitive(arg)));
  const options: IntegrationOptions = {
    callSite: site,
    level: LEVELS[method],
    tags: { logger: 'console' },
    extra: others.length ? { arguments: attempt(() => withoutGetters(others)) } : undefined,
  };
  if (error) client.captureException(error, options);
  else client.captureMessage(text || `console.${method}`, options);
}

/** Reports console calls. `close()` undoes its patch. */
export function consoleCapture({ levels = ['error'] }: ConsoleCaptureOptions = {}): Plugin {
  return (client) => {
    const methods = console as Record<Method, (...args: unknown[]) => void>;
    let isActive = true;
    const restores = levels.map((method) => {
      const original = methods[method];
      // Not through `wrap`, since the call site is found by this function. Core knows it by its name.
      const patch = {
        firebreakWrapper: (...args: unknown[]): void => {
          original.apply(console, args);
          if (isActive) attempt(() => report(client, method, args, callSite(patched)));
        },
      };
      const patched = patch.firebreakWrapper;
      methods[method] = patched;
      return () => {
        // If another patch wraps ours by now, it stays, and ours only passes calls on.
        if (methods[method] === patched) methods[method] = original;
      };
    });
    return () => {
      isActive = false;
      for (const restore of restores) restore();
    };
  };
}
