import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sha256Hex } from './sha256';

test("agrees with Node's hash, which released group ids were made with", () => {
  const text = fc.oneof(fc.string({ unit: 'binary', size: 'medium' }), fc.constant('half \ud83d'));
  fc.assert(
    fc.property(text, (given) => {
      expect(sha256Hex(given)).toBe(createHash('sha256').update(given).digest('hex'));
    }),
  );
});
