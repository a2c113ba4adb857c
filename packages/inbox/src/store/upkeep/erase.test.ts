import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  feedbackEvent,
  recoveryEvent,
  sessionEvent,
  vitalEvent,
} from '../../../../server/src/fixtures/batches';
import { ago, CHROME, inGroup, openTestStore, times } from '../../fixtures/store';
import { filesOf } from '../sqlite/open';

const bytesOf = (file) =>
  filesOf(file)
    .filter(existsSync)
    .map((path) => readFileSync(path, 'latin1'))
    .join('');

it.each(['4711', 'Leaver@example.com', 'leaver'])(
  'erases a user by %s, down to the bytes',
  async (name) => {
    const { store, saveFrom, file, list } = openTestStore();
    const user = { id: 4711, email: 'leaver@example.com', username: 'leaver' };
    const ofLeaver = { sessionId: 'leaving', user };
    const error = inGroup('shared', ofLeaver, 'No plan for leaver@example.com');
    await saveFrom(
      CHROME,
      inGroup('shared', { ...ago(1), sessionId: 'other', user: { id: 1 } }),
      inGroup('shared', { ...ago(1), sessionId: 'anonymous' }),
      error,
      ...times(150, () =>
        inGroup('own', { sessionId: 'second visit', user: { id: '4711' } }, 'private words'),
      ),
      inGroup('own', { sessionId: 'leaving' }, 'private words before signing in'),
      feedbackEvent({ sessionId: 'later', errorId: error.id, message: 'private words' }),
      feedbackEvent({ sessionId: 'third', user: { email: user.email }, message: 'private words' }),
      ...[sessionEvent(ofLeaver), vitalEvent(ofLeaver), recoveryEvent(error.id, ofLeaver)],
    );
    expect(bytesOf(file)).toContain('private words');

    expect(await store.eraseUser(name)).toBe(157);
    expect(list().groups).toMatchObject([{ id: 'shared', message: 'boom', count: 2, users: 2 }]);
    expect(/leaver|private words|leaving/i.exec(bytesOf(file))?.[0]).toBeUndefined();
  },
);

it("leaves a server's other requests, and another user of the same name or page", async () => {
  const { store, saveFrom, groupOf } = openTestStore();
  await saveFrom('node', inGroup('a', { user: { id: 1, username: 'sam' } }), inGroup('a'));
  await saveFrom(
    CHROME,
    inGroup('a', { sessionId: 'kiosk', user: { id: 1 } }),
    inGroup('a', { sessionId: 'kiosk', user: { id: 2, username: 'sam' } }),
  );
  expect(await store.eraseUser('1')).toBe(2);
  expect(groupOf('a').count).toBe(2);
});

it('erases what outlived the evicted events of a user', async () => {
  const { store, save, file, groupOf } = openTestStore({ retention: { events: 1 } });
  await save(inGroup('a', { user: { id: 'leaver' } }, 'No plan for leaver'));
  await save(inGroup('b'));
  await store.eraseUser('leaver');
  expect(groupOf('a')).toMatchObject({ message: '', count: 1, users: 0 });
  expect(bytesOf(file)).not.toContain('leaver');
});

it('deletes an error with all that is about it, so that it comes back as new', async () => {
  const { store, save, list, groupOf } = openTestStore();
  const errors = times(250, () => inGroup('a'));
  await save(
    ...errors,
    inGroup('b'),
    feedbackEvent({ errorId: errors[0].id }),
    recoveryEvent(errors[1].id),
  );
  await store.decide('a', 'resolved');
  expect(await store.deleteGroup('a')).toBe(true);
  expect(list().groups).toMatchObject([{ id: 'b' }]);
  expect(store.statistics().events).toEqual({ error: 1, feedback: 0, recovery: 0 });
  await save(inGroup('a'));
  expect(groupOf('a')).toMatchObject({ status: 'open', count: 1 });
});
