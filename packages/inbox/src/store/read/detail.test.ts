import { expect, it } from 'vitest';
import { feedbackEvent, recoveryEvent } from '../../../../server/src/fixtures/batches';
import { ago, inGroup, openTestStore, stopTheClock } from '../../fixtures/store';

stopTheClock();

it('links recoveries and feedback to their error, whichever arrives first', async () => {
  const { store, save } = openTestStore();
  const [early, late, lost] = [inGroup('a'), inGroup('a'), inGroup('a')];
  const gaveUp = { outcome: 'gave-up' };
  await save(
    recoveryEvent(late.id),
    feedbackEvent({ errorId: late.id }),
    early,
    lost,
    feedbackEvent({ message: 'General' }),
  );
  await save(
    late,
    recoveryEvent(early.id, gaveUp),
    recoveryEvent(early.id),
    recoveryEvent(lost.id, gaveUp),
  );
  expect(store.detail('a')).toMatchObject({
    group: { recoveries: { recovered: 2, total: 3 } },
    feedback: [{ message: 'I pressed Pay' }],
  });
  expect(store.health().feedback).toMatchObject([{ message: 'General' }]);
});

it('steps through the events of a group', async () => {
  const { store, save } = openTestStore();
  const [first, second, third] = [
    inGroup('a', ago(1)),
    inGroup('a'),
    inGroup('a', {}, 'nul \0 and \ud800'),
  ];
  await save(second, third, first, inGroup('b'));
  expect(store.detail('a')).toMatchObject({ event: third, olderId: second.id, newerId: undefined });
  expect(store.detail('a', second.id)).toMatchObject({ olderId: first.id, newerId: third.id });
  expect(store.detail('a', 'f'.repeat(32))).toMatchObject({ event: third, eventIsGone: true });
});

it('links a blank screen to the error before it, and knows whether content came back', async () => {
  const { store, save } = openTestStore();
  const cause = inGroup('a');
  const blank = inGroup('blank', { category: 'blank-screen', extra: { errorId: cause.id } });
  await save(blank);
  expect(store.detail('blank')).toMatchObject({ cause: undefined, recovered: undefined });
  await save(cause, recoveryEvent(blank.id));
  expect(store.detail('blank')).toMatchObject({
    cause: { groupId: 'a', eventId: cause.id, message: 'boom' },
    recovered: true,
  });
});
