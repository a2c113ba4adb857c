import { afterEach, expect, it, vi } from 'vitest';
import { batchOf, errorEvent, sessionEvent } from '../../../server/src/fixtures/batches';
import { createPrinter } from './printer';

afterEach(() => void vi.useRealTimers());

function setUp() {
  vi.stubEnv('FORCE_COLOR', '0');
  const titles = [];
  const printer = createPrinter((text) => titles.push(text.split('\n')[0]));
  return { titles, printer, take: (...events) => printer.take(batchOf(events)) };
}

it('prints a resent batch once, and a full report after its reduced one', () => {
  const { titles, printer, take } = setUp();
  const full = errorEvent();
  const reduced = errorEvent({ id: full.id, reduced: true }, '');
  take(reduced, reduced, sessionEvent());
  const batch = batchOf([full], { dropped: { noise: 2 } });
  printer.take(batch);
  printer.take(batch);
  take(reduced);
  expect(titles).toEqual([
    expect.stringMatching(/^TypeError/),
    'TypeError: boom',
    'Dropped before delivery: 2 noise',
  ]);
});

const server = () => errorEvent({ tags: { side: 'server', twin: 'k' } }, 'No lines');
const browser = () => errorEvent({ url: 'https://app.test/7', tags: { twin: 'k' } }, 'Minified');

it.each([[[server, browser]], [[browser, server]]])(
  "prints a server's error, and one line for its twin",
  (order) => {
    vi.useFakeTimers();
    const { titles, take } = setUp();
    for (const make of order) take(make());
    vi.runAllTimers();
    expect(titles).toEqual([
      'TypeError: No lines',
      'The server\'s "TypeError: No lines" reached the browser at https://app.test/7',
    ]);
  },
);

it('prints a twin whose server said nothing, at the latest when it closes', () => {
  const { titles, take, printer } = setUp();
  take(browser());
  printer.flush();
  expect(titles).toEqual(['TypeError: Minified']);
});
