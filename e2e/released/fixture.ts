import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const fixturePath = (name: string) => join(import.meta.dirname, 'fixtures', name);

export const readFixture = (name: string) => JSON.parse(readFileSync(fixturePath(name), 'utf8'));
