import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Oldest first. */
export const RELEASES = ['49aafba', '96cc840'];

export const pathIn = (release: string, name: string) =>
  join(import.meta.dirname, 'fixtures', release, name);

export const readFrom = (release: string, name: string) =>
  JSON.parse(readFileSync(pathIn(release, name), 'utf8'));

/** For tests that need any stored file, and no particular release's. */
export const fixturePath = (name: string) => pathIn(RELEASES[0], name);

export const readFixture = (name: string) => readFrom(RELEASES[0], name);
