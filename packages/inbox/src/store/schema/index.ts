import { VERSION_1 } from './version-1';
import { VERSION_2 } from './version-2';

/** "FBRK", in the file's header. */
export const APPLICATION_ID = 0x4642524b;

/** Step N takes a file from schema N to N + 1. Add steps; never edit one that has been released. */
export const MIGRATIONS = [VERSION_1, VERSION_2];
