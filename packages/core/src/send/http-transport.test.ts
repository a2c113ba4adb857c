import { afterEach, expect, it, vi } from 'vitest';
import { httpTransport } from './http-transport';

afterEach(() => void vi.unstubAllGlobals());

it.each([
  ['{"error":"unknown project"}', ' {"error":"unknown project"}'],
  ['<h1>Forbidden</h1>', ''],
  ['open-sesame has expired', ''],
])("gives the endpoint's words for a refusal, where they are fit: %s", async (body, words) => {
  const bodies = [body, 'another wording'];
  vi.stubGlobal('fetch', async () => new Response(bodies.shift(), { status: 403 }));
  const send = httpTransport({
    endpoint: '/events',
    headers: { authorization: 'Bearer open-sesame' },
  });
  const problem = `The endpoint refuses reports with 403.${words}`;
  for (let tries = 0; tries < 2; tries++) {
    expect(await send({} as any, {} as any)).toMatchObject({ problem });
  }
});
