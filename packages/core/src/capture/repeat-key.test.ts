import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRepeatKeys } from './repeat-key';

const exception = fc.record({
  name: fc.constantFrom('Error', 'TypeError'),
  message: fc.constantFrom('a', 'b'),
  stack: fc.constantFrom('f@https://app.test/a.js:1:2', 'g@https://app.test/a.js:3:4', undefined),
  props: fc.constantFrom(undefined, { code: 1 }),
});
const capture = fc.tuple(
  fc.nat(1),
  fc.array(exception, { minLength: 1, maxLength: 2 }),
  fc.constantFrom(undefined, { level: 'info' }),
);

test('property: only equal captures share a key, whatever came in between', () => {
  fc.assert(
    fc.property(fc.array(capture, { minLength: 60 }), fc.nat(120), (captures, strangers) => {
      const repeatKey = createRepeatKeys();
      const keyOf: any = (version, exceptions, details) =>
        repeatKey(version, { exceptions, details } as any);
      const keys = captures.map((each) => keyOf(...each));
      expect(new Set(keys).size).toBe(new Set(captures.map((each) => JSON.stringify(each))).size);
      for (let at = 0; at < strangers; at++) keyOf(0, [{ name: '', message: '', stack: `${at}` }]);
      expect(captures.map((each) => keyOf(...each))).toEqual(keys);
    }),
    { seed: 6 },
  );
});
