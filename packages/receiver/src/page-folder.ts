import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The built page is dist/inbox/, and this module is built into dist/ or a folder of it. A path,
 * since an app's bundler would take `new URL(…, import.meta.url)` for an asset of its own.
 */
export function findPageFolder(): string {
  const here = dirname(fileURLToPath(import.meta.url));
  const beside = join(here, 'inbox');
  return existsSync(beside) ? beside : join(here, '..', 'inbox');
}
