import type { ErrorReport } from '@firebreak/core';

export const GROUPING_VERSION = 1;

export const regroup = (event: ErrorReport): ErrorReport => event;
