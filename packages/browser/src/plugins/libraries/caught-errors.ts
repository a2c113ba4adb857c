import { isRouteBoundary, type CaptureOptions, type Plugin } from '@firebreak/core';
import { isPage } from '../../environment';
import { listen } from '../../listen';
import { beforeCall } from '../before-call';
import { catchingFibers, ROOT_TAG, type Boundary, type Fiber } from './catching-fibers';

/** What a development build logs in place of the error, which it has raised on the window. */
const DEVELOPMENT_LOG = /^The above error occurred .*\n([^]*)\n\n/;

type Report = (error: unknown, options: CaptureOptions) => void;

/** React calls this method right after its log, with the error and its component stack. */
function overhearDidCatch(boundary: Boundary, report: Report): void {
  const pageBroken = isRouteBoundary(boundary) || undefined;
  const restore = beforeCall(boundary, 'componentDidCatch', ([error, info]) =>
    report(error, { pageBroken, componentStack: (info as CaptureOptions).componentStack }),
  );
  queueMicrotask(restore);
}

/** On React 16.14 to 18, reports what other libraries' boundaries catch. Wraps `console.error`. */
export function caughtErrors(): Plugin {
  return (client) => {
    if (!isPage()) return;
    const logged = new WeakSet(catchingFibers().map(({ updateQueue }) => updateQueue!));
    /** A boundary may throw an error on to the next, and React then logs it again. */
    let recent: [error: unknown, way: string][] = [];
    /** One boundary can catch several errors in a row, which React logs from the same place. */
    let lastLog: { fiber: Fiber; callSite?: string } | undefined;
    let windowError: unknown;
    let isActive = true;

    const report: Report = (error, options) => {
      const via = options.pageBroken ? 'caught-page' : 'caught';
      if (recent.some(([other, way]) => other === error && way === via)) return;
      if (recent.push([error, via]) === 1) setTimeout(() => (recent = []));
      client.captureException(error, { via, source: 'react', handled: true, ...options });
    };

    function fiberThatLogs(): Fiber | undefined {
      const callSite = new Error().stack;
      const fiber = catchingFibers().find(({ updateQueue }) => !logged.has(updateQueue!));
      if (!fiber) return lastLog?.callSite === callSite ? lastLog?.fiber : undefined;
      logged.add(fiber.updateQueue!);
      lastLog = { fiber, callSite };
      queueMicrotask(() => (lastLog = undefined));
      return fiber;
    }

    function hear(value: unknown): void {
      const fiber = fiberThatLogs();
      if (!fiber || fiber.stateNode.reportsItself) return;
      const componentStack = typeof value === 'string' ? DEVELOPMENT_LOG.exec(value)?.[1] : '';
      if (fiber.stateNode.componentDidCatch) overhearDidCatch(fiber.stateNode, report);
      else if (fiber.tag !== ROOT_TAG) {
        if (componentStack) report(windowError, { componentStack });
        else report(value, {});
      }
      // Nothing caught it, so React empties the page. It throws the same object on only in production.
      else if (!componentStack) report(value, { level: 'fatal', handled: false, pageBroken: true });
    }

    const stops = [
      listen(['error'], (event: ErrorEvent) => (windowError = event.error ?? windowError)),
      beforeCall(console, 'error', (args) => isActive && args.length === 1 && hear(args[0])),
      () => (isActive = false),
    ];
    return () => stops.forEach((stop) => stop());
  };
}
