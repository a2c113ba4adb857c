import type { ErrorReport } from './events';
import type { Capture } from './intake';
import { isObject } from './snapshot';

/**
 * One failure can reach us by several ways. Removes the waiting captures that `report` supersedes,
 * and returns the one that stands for it already, if any.
 */
export function mergeSameFailure(
  waiting: Map<string, Capture>,
  report: ErrorReport,
  thrown: unknown,
  site: string,
): Capture | undefined {
  for (const other of waiting.values()) {
    const { source, exceptions } = other.event as ErrorReport;
    if (other.site !== site || exceptions?.[0]?.message !== report.exceptions[0]?.message) continue;
    // In development React 16 to 18 raise a render error on the window first, as other objects.
    if (other.isEcho || (source === 'onerror' && report.componentStack)) waiting.delete(other.key);
    else if (source !== report.source && other.thrown === thrown && isObject(thrown)) {
      // A boundary or a listener knows more about what happened than a manual capture does.
      const [weak, strong] =
        report.source === 'manual' ? [report, other.event] : [other.event, report];
      other.event = { ...weak, ...strong, tags: { ...weak.tags, ...strong.tags } };
      return other;
    }
  }
}
