import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeFiles } from '../../maps/builds';
import {
  checkPositions,
  checkReferences,
  expectNoSource,
  expectOneContentPerName,
  PRIVATE,
  readPublished,
} from '../../maps/published';
import { copyExample, nextBuild, nextConfig } from './project';

const PAGE = `// ${PRIVATE}
export default function Home() {
  return <button onClick={() => alert('at:home')} />;
}`;
const LEFT_OUT = ['app', 'pages', 'proxy.ts', 'instrumentation.ts', 'instrumentation-client.ts'];
const CONFIG = nextConfig({
  productionBrowserSourceMaps: true,
  experimental: { sri: { algorithm: 'sha384' }, turbopackFileSystemCacheForBuild: true },
  typescript: { ignoreBuildErrors: true },
});

it('under Turbopack a name keeps its content, from before Firebreak through two deploys', async () => {
  const root = await copyExample('deploys', {
    ...Object.fromEntries(LEFT_OUT.map((name) => [name, null])),
    'pages/index.tsx': "export { default } from '../src/Home';",
  });
  onTestFinished(() => rmSync(root, { recursive: true }));

  async function deploy(config: string, page: string) {
    writeFiles(root, { 'next.config.ts': config, 'src/Home.tsx': page });
    await nextBuild(root);
    const manifest = join(root, '.next/server/subresource-integrity-manifest.json');
    const hashes = Object.entries(JSON.parse(readFileSync(manifest, 'utf8')))
      .filter(([name]) => /chunks\/.*\.js$/.test(name))
      .join();
    return { ...readPublished(join(root, '.next/static')), hashes };
  }

  const earlier = [await deploy(CONFIG.replace('default withFirebreak', 'default '), PAGE)];
  // Turbopack gives the second the same debug ID as the first, as only its map differs.
  for (const page of [PAGE, `// Moved down.\n${PAGE}`]) {
    const files = await deploy(CONFIG, page);
    expectNoSource(files);
    expect(checkReferences(files).hashes).toBeGreaterThan(0);
    expect(checkPositions(files, root)).toEqual(['home']);
    for (const old of earlier) expectOneContentPerName(old, files, /^chunks\//);
    earlier.push(files);
  }
}, 900_000);
