import { attempt, type Client, type Level, type Plugin } from '@firebreak/core';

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
const isPrimitive = (value: unknown): boolean => Object(value) !== value;

function report(client: Client, method: Method, args: unknown[]): void {
  const text = args.filter(isPrimitive).map(String).join(' ');
  if (text.startsWith('[firebreak]')) return;
  const error = args.find(isError);
  // Objects stay out of the message, where masking by key could not find their secrets.
  const others = args.filter((arg) => (error ? arg !== error : !isPrimitive(arg)));
  const options = {
    level: LEVELS[method],
    tags: { logger: 'console' },
    extra: others.length ? { arguments: others } : undefined,
  };
  if (error) client.captureException(error, options);
  else client.captureMessage(text || `console.${method}`, options);
}

/** Reports console calls. The one patch in the SDK; `close()` undoes it. */
export function consoleCapture({ levels = ['error'] }: ConsoleCaptureOptions = {}): Plugin {
  return (client) => {
    const methods = console as Record<Method, (...args: unknown[]) => void>;
    let isActive = true;
    const restores = levels.map((method) => {
      const original = methods[method];
      const patched = (...args: unknown[]): void => {
        original.apply(console, args);
        if (isActive) attempt(() => report(client, method, args));
      };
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
