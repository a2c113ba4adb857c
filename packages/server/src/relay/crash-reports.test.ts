import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { cartMap } from '../fixtures/batches';
import { createHandler } from './handler';

const NOW = Date.UTC(2026, 5, 1);

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: NOW }));
afterEach(() => vi.useRealTimers());

const crash = (body = {}, fields = {}) => ({
  type: 'crash',
  age: 60_000,
  url: 'https://app.test/cart',
  user_agent: 'UA',
  body: { is_top_level: true, visibility_state: 'visible', ...body },
  ...fields,
});

function setUp() {
  const forward = vi.fn();
  const handle = createHandler({ forward, maps: () => cartMap, onError() {} });
  async function post(reports, query = '') {
    const headers = { 'content-type': 'application/reports+json', 'user-agent': 'UA' };
    const init = { method: 'POST', headers, body: JSON.stringify(reports) };
    const response = await handle(new Request(`https://app.test/events${query}`, init));
    return [response.status, await response.json()];
  }
  return { post, forward, events: () => forward.mock.calls.flatMap(([batch]) => batch.events) };
}

it("turns a crash into the plugin's kind of error, of the release in the endpoint's URL", async () => {
  const { post, forward, events } = setUp();
  await post([crash({ reason: 'oom' })], '?release=1.4.2&environment=production');
  expect(forward.mock.calls[0][0].userAgent).toBe('UA');
  expect(events()).toMatchObject([
    {
      id: expect.stringMatching(/^[\da-f]{32}$/),
      timestamp: NOW - 60_000,
      url: 'https://app.test/cart',
      release: '1.4.2',
      environment: 'production',
      category: 'tab-crash',
      pageBroken: true,
      groupId: expect.any(String),
      exceptions: [{ name: 'TabCrash', message: expect.stringContaining('out of memory') }],
      extra: { reason: 'oom' },
    },
  ]);
});

it('scrubs the URLs, and maps the stack', async () => {
  const { post, events } = setUp();
  const stack = '\n    at a (https://app.test/app.js?token=hunter2:1:20)';
  const url = 'https://app.test/cart?coupon=hunter2&email=u7@example.com';
  await post([
    crash({ reason: 'unresponsive', stack, crash_report_api: { a: 'hunter2' } }, { url }),
  ]);
  expect(JSON.stringify(events())).not.toMatch(/hunter2|u7@/);
  expect(events()[0].extra.frozen).toBe(true);
  expect(events()[0].exceptions[0].frames).toMatchObject([
    { file: 'src/cart.ts', function: 'total' },
  ]);
});

it('takes no sentence for a stack, and survives malformed fields', async () => {
  const { post, events } = setUp();
  const reports = [
    crash({ stack: 'No stack: not opted in.' }),
    crash({}, { age: 'x', url: 7, body: null }),
  ];
  expect(await post(reports)).toEqual([200, { accepted: 2 }]);
  expect(events().map(({ exceptions }) => exceptions[0].stack)).toEqual([undefined, undefined]);
});

it('passes over hidden tabs and other kinds of report', async () => {
  const { post, forward } = setUp();
  const reports = [crash({ visibility_state: 'hidden' }), { type: 'deprecation', body: {} }, null];
  expect(await post(reports)).toEqual([200, { accepted: 0, ignored: 3 }]);
  expect(forward).not.toHaveBeenCalled();
});

it('knows a report that the browser sends again, and counts like crashes apart', async () => {
  const { post, events } = setUp();
  await post([crash(), crash()]);
  vi.advanceTimersByTime(120_000);
  await post([crash({}, { age: 180_000 })]);
  expect(events()).toHaveLength(2);
  await post([crash()]);
  expect(events()).toHaveLength(3);
});

it.each([
  [400, crash()],
  [413, Array(201).fill(crash())],
])('answers %i to what it cannot take', async (status, reports) => {
  expect((await setUp().post(reports))[0]).toBe(status);
});
