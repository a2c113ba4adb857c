import { expect, it, vi } from 'vitest';
import { sessionEvent } from '../../../../server/src/fixtures/batches';
import { ago, inGroup, openTestStore, stopTheClock } from '../../fixtures/store';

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
