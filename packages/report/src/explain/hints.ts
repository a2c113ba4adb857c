import type { ErrorReport } from '@firebreak/core';
import { BY_CATEGORY } from './categories';
import type { Hint } from './hint';
import { explainSilentFailure, type Aftermath } from './silent-failures';

const REDUCED: Hint = {
  title: 'This report is reduced to a name and frames',
  text: 'The page uses firebreak/lazy, and its engine was slow, blocked or gone, or the visitor left first. Without the engine nothing can be scrubbed, so no message, user or breadcrumbs were sent. If the full report follows, it replaces this one.',
};

/** Frames that no source map could help with. */
const NEVER_MAPPED = /^(native code|evaluated code|no position in the stack)$/;

export function unmappedHint({ exceptions, debugIds = {} }: ErrorReport): Hint | undefined {
  const frame = exceptions
    .flatMap(({ frames = [] }) => frames)
    .find(({ inApp, unmapped }) => inApp && unmapped && !NEVER_MAPPED.test(unmapped));
  if (!frame) return undefined;
  const debugId = debugIds[frame.file ?? ''];
  const advice = debugId
    ? `The script has the debug ID ${debugId}. Send that build’s maps with firebreak upload, or copy them into the maps folder, and stored events will show original source.`
    : 'The script has no debug ID. If it is yours, add the firebreak plugin to your bundler, or run firebreak inject on the build.';
  return {
    title: `Some frames are not mapped: ${frame.unmapped}`,
    text: advice,
  };
}

export function hintsFor(event: ErrorReport, aftermath: Aftermath = {}): Hint[] {
  return [
    explainSilentFailure(event, aftermath) ?? BY_CATEGORY.get(event.category),
    event.reduced && REDUCED,
  ].filter((hint) => !!hint);
}

/** The hints as one text, a line each, as `event.hint` has them. */
export function hintOf(event: ErrorReport): string | undefined {
  const lines = hintsFor(event).map(({ title, text }) => `${title}. ${text}`);
  return lines.length > 0 ? lines.join('\n') : undefined;
}
