import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scrubEvent } from './scrub';
import { createScrubber } from './scrubber';

const words = [
  'password: "open',
  'token=',
  'Bearer',
  'ada@example.test',
  '/invite/ab12cd',
  '"',
  'x',
];
const frames = ['\n    at f (https://a.test/a.js?v=1:1:2)', '\n    at /home/ada/a.js:3:4'];

test('property: remembering changes nothing in what is masked', () => {
  const scrub = createScrubber({});
  const stack = fc
    .tuple(fc.array(fc.constantFrom(...words)), fc.array(fc.constantFrom(...frames)))
    .map(([message, lines]) => message.join(' ') + lines.join(''));
  fc.assert(
    fc.property(stack, (text) => {
      const event: any = { exceptions: [{ stack: text }] };
      expect(scrub(event)).toEqual(scrubEvent(event, {}));
    }),
    { seed: 3, numRuns: 500 },
  );
});
