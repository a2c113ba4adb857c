import { isRouteBoundary, type CaptureOptions, type Plugin } from '@firebreak/core';
import { isPage } from '../../environment';
import { beforeCall } from '../before-call';
import { catchingFibers, ROOT_TAG, type Boundary, type Fiber } from './catching-fibers';
import { watchEchoes } from './echoes';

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
    const echoes = watchEchoes();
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
      if (!fiber) return;
      const boundary = fiber.stateNode;
      const componentStack = typeof value === 'string' ? DEVELOPMENT_LOG.exec(value)?.[1] : '';
      const echo = componentStack ? echoes.take() : undefined;
      if ((boundary.props?.boundary ?? boundary).reportsItself) return;
      if (boundary.componentDidCatch) overhearDidCatch(boundary, report);
      else if (fiber.tag !== ROOT_TAG) {
        if (!componentStack) report(value, {});
        else if (echo) report(echo.error, { componentStack });
      }
      // Nothing caught it, so React empties the page. Only in production is it thrown on as it is.
      else if (!componentStack) report(value, { level: 'fatal', handled: false, pageBroken: true });
    }

    const restore = beforeCall(console, 'error', (args) => {
      if (isActive && args.length === 1) hear(args[0]);
    });
    return () => {
      isActive = false;
      echoes.stop();
      restore();
    };
  };
}
