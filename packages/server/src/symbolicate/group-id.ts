import type { ErrorReport } from '@firebreak/core';
import { regroup } from './grouping';

export const computeGroupId = (event: ErrorReport): string => regroup(event).groupId!;
