import { expect, it } from 'vitest';
import { sessionEvent, vitalEvent } from '../../../../server/src/fixtures/batches';
import { ago, inGroup, openTestStore, stopTheClock } from '../../fixtures/store';

stopTheClock();

it('gives each release its crash-free sessions and p75 of the last value of each vital', async () => {
  const { store, save } = openTestStore();
  const session = (sessionId, status) => sessionEvent({ release: '1', sessionId, status });
  const vital = (value, fields = {}) => vitalEvent({ release: '1', value, ...fields });
  await save(
    session('a', 'crashed'),
    session('a', 'started'),
    session('b', 'started'),
    session('b', 'errored'),
    session('c', 'started'),
  );
  await save(
    vital(100),
    vital(400),
    vital(200),
    vital(300, { metricId: 'm' }),
    vital(5, { metricId: 'm', ...ago(1) }),
  );
  await save(inGroup('a', { release: '2', count: 4 }));
  expect(store.health().releases).toMatchObject([
    { release: '2', errors: 4, sessions: 0 },
    { release: '1', sessions: 3, crashedSessions: 1, vitals: { LCP: { p75: 300, samples: 4 } } },
  ]);
});

it('tells the two kinds of crashed session apart, and leaves noise out of release health', async () => {
  const { store, save, saveFrom } = openTestStore();
  const crashed = (sessionId, pageBroken?) =>
    sessionEvent({ sessionId, status: 'crashed', pageBroken });
  await save(
    ...[crashed('worse', false), crashed('worse', true), crashed('intact', false), crashed('old')],
    ...[crashed('scanner', true), inGroup('bot', { category: 'bot', sessionId: 'scanner' })],
    ...[
      sessionEvent({ sessionId: 'fine' }),
      inGroup('abort', { category: 'cancelled' }),
      inGroup('a'),
    ],
  );
  await saveFrom('Mozilla/5.0 (compatible; Googlebot/2.1)', crashed('crawler'), vitalEvent());
  const [release] = store.health().releases;
  expect(release).toMatchObject({
    errors: 1,
    sessions: 4,
    crashedSessions: 3,
    brokenSessions: 1,
    intactSessions: 1,
  });
  expect(release.vitals).toEqual({});
});

it("counts another's script as noise, and its visitor's session like any other", async () => {
  const { store, save, groupOf } = openTestStore();
  const visit = { release: '1', sessionId: 'visitor' };
  const advert = { ...visit, category: 'third-party', handled: false, source: 'onerror' };
  await save(sessionEvent(visit), inGroup('advert', advert));
  await store.decide('advert', 'resolved');
  await save(inGroup('advert', advert));
  expect(groupOf('advert')).toMatchObject({ status: 'resolved', count: 2, noise: 2, uncaught: 0 });
  expect(store.health().releases).toMatchObject([{ errors: 0, sessions: 1, crashedSessions: 0 }]);
});
