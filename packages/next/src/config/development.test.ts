import { dirname } from 'node:path';
import { expect, it, vi } from 'vitest';
import { temporaryFile } from '../../../inbox/src/fixtures/store';
import { batchOf, errorEvent } from '../../../server/src/fixtures/batches';
import { getDevLink } from '../dev-link';
import { forDevelopment } from './development';

it("keeps the inbox of `next dev` from pages on other ports, the app's own among them", async () => {
  vi.spyOn(process, 'cwd').mockReturnValue(dirname(temporaryFile()));
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const [{ destination }] = await forDevelopment({}, {}).redirects();
  const body = JSON.stringify(batchOf([errorEvent({ user: { id: 7 } })]));
  await getDevLink().relay(new Request('http://localhost:3000/', { method: 'POST', body }));

  const headers = { origin: 'http://localhost:3000', 'x-requested-with': 'a page' };
  for (const [method, path] of [
    ['OPTIONS', 'api/erase?user=7'],
    ['POST', 'api/erase?user=7'],
    ['GET', 'api/groups'],
  ]) {
    const response = await fetch(destination + path, { method, headers });
    expect([response.status, response.headers.has('access-control-allow-origin')]).toEqual([
      403,
      false,
    ]);
  }
  expect((await (await fetch(`${destination}api/groups`)).json()).total).toBe(1);
});
