import { describe, expect, it, vi } from 'vitest';
import { sessionEvent } from '../../../../server/src/fixtures/batches';
import { ago, HOUR, inGroup, openTestStore, stopTheClock } from '../../fixtures/store';

stopTheClock();

it('reopens a resolved error when it happens again, but not for a late delivery', async () => {
  const { store, save, idsFor } = openTestStore();
  await save(inGroup('a', ago(2)));
  await store.decide('a', 'resolved');
  await save(inGroup('a', ago(1)));
  expect([idsFor({ status: 'open' }), idsFor({ status: 'resolved' })]).toEqual([[], ['a']]);
  await save(inGroup('a'));
  expect([idsFor({ status: 'open' }), idsFor({ status: 'regressed' })]).toEqual([['a'], ['a']]);
});

it.each([
  // Where the bug was, what else is out, where it happens again, and the status then.
  ['1.0.0', ['1.0.1'], '1.0.0', 'resolved'],
  ['1.0.0', ['1.0.1'], '1.0.1', 'regressed'],
  ['1.0.0', ['1.0.1', '1.0.2'], '1.0.1', 'regressed'],
  ['1.0.0', [], '1.0.0', 'regressed'],
  ['1.10.0', [], '1.9.0', 'resolved'],
  ['1.9.0', [], '1.10.0', 'regressed'],
  ['1.0.0', ['0.9.0'], '1.0.0', 'regressed'],
  ['shop@2.0.0', [], 'shop@2.0.0-rc.1', 'resolved'],
  ['412', [], '99', 'resolved'],
  ['f00d1e5', ['0c0ffee'], 'f00d1e5', 'resolved'],
  ['f00d1e5', ['0c0ffee'], '0c0ffee', 'regressed'],
  ['1.0.0', ['1.0.1'], undefined, 'regressed'],
])('broken in %s, with %j out, again in %s: %s', async (broken, others, again, status) => {
  const { store, save, groupOf } = openTestStore();
  await save(inGroup('a', { ...ago(9), release: broken }));
  await save(...others.map((release, at) => sessionEvent({ ...ago(5 - at), release })));
  await store.decide('a', 'resolved');
  await save(inGroup('a', { release: again }));
  expect(groupOf('a')).toMatchObject({ status, count: 2 });
});

it('does not take a release on staging for a deploy to production', async () => {
  const { store, save, groupOf } = openTestStore();
  const live = { release: '1.0', environment: 'production' };
  await save(inGroup('a', live), sessionEvent({ release: '1.1', environment: 'staging' }));
  await store.decide('a', 'resolved');
  await save(inGroup('a', live));
  expect(groupOf('a').status).toBe('regressed');
});

it('bears with the current release when the fix is in the next', async () => {
  const { store, save, groupOf } = openTestStore();
  await save(inGroup('a', { release: 'abc' }));
  await store.decide('a', 'resolved-in-next-release');
  vi.advanceTimersByTime(1000);
  await save(inGroup('a', { release: 'abc' }));
  expect(groupOf('a').status).toBe('resolved');
  await save(inGroup('a', { release: 'def' }));
  expect(groupOf('a').status).toBe('regressed');
});

it('keeps counting an ignored error, out of the open list', async () => {
  const { store, save, idsFor, groupOf } = openTestStore();
  await save(inGroup('a'));
  await store.decide('a', 'ignored');
  await save(inGroup('a', { release: '2' }));
  expect([idsFor({ status: 'open' }), idsFor({ status: 'ignored' })]).toEqual([[], ['a']]);
  expect(groupOf('a').count).toBe(2);
});

describe('after 1.1 has replaced 1.0 and the error is resolved', () => {
  const failure = (sessionId, fields = {}) =>
    inGroup('a', { release: '1.0', sessionId, ...fields });
  const visit = (release, sessionId) => sessionEvent({ release, sessionId });
  const earlier = () => ({ breadcrumbs: [{ timestamp: Date.now() - 5 * HOUR }] });
  const onServer = () => failure('process', { tags: { side: 'server' } });

  describe.each(['resolved', 'resolved-in-next-release'] as const)('as %s', (decision) => {
    it.each([
      ['a page that is opened on 1.0', () => [visit('1.0', 'x'), failure('x')], 'regressed'],
      ['three unknown pages', () => ['x', 'y', 'z'].map((id) => failure(id)), 'regressed'],
      ['a server that goes on', () => [onServer(), onServer(), onServer()], 'regressed'],
      ['one tab, many times', () => ['x', 'x', 'x', 'x'].map((id) => failure(id)), 'resolved'],
      ['tabs known to be old', () => ['t1', 't2', 't3'].map((id) => failure(id)), 'resolved'],
      [
        'tabs with old breadcrumbs',
        () => ['x', 'y', 'z'].map((id) => failure(id, earlier())),
        'resolved',
      ],
      [
        'a gradual rollout',
        () => [
          visit('1.0', 'x'),
          { ...visit('1.1', 'y'), startedAt: Date.now() + 1 },
          failure('x'),
        ],
        'resolved',
      ],
    ])('%s', async (_name, make, status) => {
      const { store, save, groupOf } = openTestStore();
      await save(failure('first'), ...['t1', 't2', 't3'].map((id) => visit('1.0', id)));
      await store.decide('a', decision);
      vi.advanceTimersByTime(HOUR);
      await save(visit('1.1', 'new'));
      vi.advanceTimersByTime(HOUR);
      await save(...make());
      expect(groupOf('a').status).toBe(status);
    });
  });
});
