import type { GroupDetail } from '../../api';
import { formatAge } from '../format';
import type { Hint } from '@firebreak/report';

function explainResolution({ resolution, group }: GroupDetail): Hint | undefined {
  if (!resolution?.release) return undefined;
  const { time, release, awaitsRelease } = resolution;
  const isStillSeen = group.lastSeen >= time;
  if (!isStillSeen && !awaitsRelease) return undefined;
  return {
    title: `Resolved ${formatAge(time)}${isStillSeen ? ', and since seen only on old releases' : ''}`,
    text: `Tabs that still run ${release} or an earlier release don’t reopen it. A newer release does, and so does a rollback.`,
  };
}

function explainAbsence({ event, eventIsGone }: GroupDetail): Hint | undefined {
  if (!event) {
    return {
      title: 'None of its events is stored any more',
      text: 'They were evicted or erased. Its status and totals remain, and the next occurrence will show here.',
    };
  }
  if (!eventIsGone) return undefined;
  return { title: 'The event in this link is no longer stored', text: 'This is the latest one.' };
}

export const hintsForGroup = (detail: GroupDetail): Hint[] =>
  [explainResolution(detail), explainAbsence(detail)].filter((hint) => !!hint);
