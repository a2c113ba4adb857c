import type { ErrorReport, Exception } from '../model';
import { frameLines, isObject, throwSite } from '../support';
import type { WaitingCapture } from './waiting-room';

const siteOf = (exception: Exception): string => throwSite(exception, frameLines(exception));

function looksAlike(one?: Exception, other?: Exception): boolean {
  return !!one && one.message === other?.message && siteOf(one) === siteOf(other);
}

/**
 * One failure can reach us by several ways. Removes the waiting captures that `report` supersedes,
 * and returns the one that stands for it already, if any.
 */
export function mergeSameFailure(
  waiting: Map<string, WaitingCapture>,
  report: Partial<ErrorReport>,
  thrown: unknown,
): WaitingCapture | undefined {
  const { source = 'manual' } = report;
  for (const other of waiting.values()) {
    const event = other.event as ErrorReport;
    // In development React 16 to 18 raise a render error on the window first, as other objects.
    if (other.isEcho || (event.source === 'onerror' && report.componentStack)) {
      if (looksAlike(event.exceptions[0], report.exceptions?.[0])) waiting.delete(other.key);
    } else if (other.thrown === thrown && isObject(thrown) && !other.sources!.includes(source)) {
      other.sources!.push(source);
      // A boundary or a listener knows more about what happened than a manual capture does.
      const [weak, strong] = source === 'manual' ? [report, event] : [event, report];
      other.event = { ...weak, ...strong, tags: { ...weak.tags, ...strong.tags } } as ErrorReport;
      return other;
    }
  }
}
