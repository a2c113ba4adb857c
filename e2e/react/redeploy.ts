import { join } from 'node:path';
import { build, type Rolldown } from 'vite';
import { expect } from 'vitest';
import type { Engine } from '../support/engines';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';

/** The files of one Vite build, by path. */
async function buildRelease(release: string): Promise<Record<string, string>> {
  const { output } = (await build({
    root: join(import.meta.dirname, 'fixtures/redeploy'),
    configFile: false,
    logLevel: 'error',
    oxc: { jsx: { development: false } },
    define: { 'import.meta.env.RELEASE': `"${release}"`, 'process.env.NODE_ENV': '"production"' },
    build: { write: false },
  })) as Rolldown.RolldownOutput;
  return Object.fromEntries(
    output.map((file) => [
      `/${file.fileName.replace('index.html', '')}`,
      file.type === 'chunk' ? file.code : String(file.source),
    ]),
  );
}

export const buildReleases = async () => ({
  v1: await buildRelease('v1'),
  v2: await buildRelease('v2'),
});

/** Opens `files` on an origin of their own, so that nothing is remembered from another test. */
export async function openRelease(
  tab: Pick<Engine, 'goto' | 'evaluate'>,
  files: Record<string, string>,
) {
  const site = await startSite({ files: { ...files } });
  const shows = (text: string) =>
    eventually(async () => expect(await tab.evaluate('document.body.innerText')).toContain(text));
  await tab.goto(site.url);
  await shows('home');
  return {
    site,
    shows,
    /** Replaces every file on the server, leaving out those that match `missing`. */
    deploy(next: Record<string, string>, missing?: RegExp) {
      site.files = Object.fromEntries(
        Object.entries(next).filter(([path]) => !missing?.test(path)),
      );
    },
    visit: (name: string) => tab.evaluate(`show('${name}')`),
    tryAgain: () => tab.evaluate(`document.querySelector('button').click()`),
    loads: async () => Number(await tab.evaluate('sessionStorage.loads')),
  };
}
