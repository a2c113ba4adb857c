// The suites are one test file because they share the example's node_modules.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { repoRoot } from '../support/bundle';
import { installPinned } from './install';
import './nextjs/by-hand';
import './nextjs/development';
import './nextjs/pages-router';
import { EXAMPLE, readExample } from './nextjs/project';
import './nextjs/standalone';

beforeAll(() => installPinned(EXAMPLE));

it("the docs' set-up is the example's, and has at most ten lines", () => {
  const docs = readFileSync(join(repoRoot, 'docs/frameworks.md'), 'utf8');
  const [, section] = /^## Next\.js\n([^]*?)^#/m.exec(docs)!;
  const files = [...section.matchAll(/^```tsx?\n\/\/ (\S+)\n([^]*?)^```/gm)];
  expect(files).toHaveLength(6);
  expect(
    files.flatMap(([, , code]) => code.split('\n').filter(Boolean)).length,
  ).toBeLessThanOrEqual(10);
  for (const [, name, code] of files.slice(1)) expect(readExample(name)).toBe(code);
});
