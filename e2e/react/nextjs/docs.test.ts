import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { repoRoot } from '../../support/bundle';
import { readExample } from './project';

it("the docs' set-up is the example's, and has at most ten lines", () => {
  const docs = readFileSync(join(repoRoot, 'docs/frameworks.md'), 'utf8');
  const [, section] = /^## Next\.js\n([^]*?)^#/m.exec(docs)!;
  const files = [...section.matchAll(/^```tsx?\n\/\/ (\S+)\n([^]*?)^```/gm)];
  expect(files).toHaveLength(6);
  const lines = files.flatMap(([, , code]) => code.split('\n').filter(Boolean));
  expect(lines.length).toBeLessThanOrEqual(10);
  for (const [, name, code] of files.slice(1)) expect(readExample(name)).toBe(code);
});
