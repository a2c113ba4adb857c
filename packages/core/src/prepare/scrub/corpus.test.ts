import { expect, test } from 'vitest';
import {
  HARMLESS_TEXTS,
  HARMLESS_VALUES,
  SECRET_TEXTS,
  SECRET_VALUES,
} from '../../fixtures/privacy-corpus';
import { scrubEvent, scrubText } from './scrub';

const scrubExtra = (extra) => (scrubEvent({ extra } as any, {}) as any).extra;

test('the corpus has at least 150 harmless entries and 60 secrets', () => {
  expect(HARMLESS_TEXTS.length + HARMLESS_VALUES.length).toBeGreaterThanOrEqual(150);
  expect(SECRET_TEXTS.length + SECRET_VALUES.length).toBeGreaterThanOrEqual(60);
});

test.each(HARMLESS_TEXTS)('leaves %s alone', (text) => {
  expect(scrubText(text)).toBe(text);
});

test.each(HARMLESS_VALUES)('keeps the value of %s', (key, value) => {
  expect(scrubExtra({ [key]: value })).toEqual({ [key]: value });
});

test.each(SECRET_TEXTS)('masks $text', ({ text, secret }) => {
  const scrubbed = scrubText(text);
  expect(scrubbed).not.toContain(secret.slice(0, 6));
  expect(scrubbed).not.toContain(secret.slice(-6));
  expect(scrubText(scrubbed)).toBe(scrubbed);
});

test.each(SECRET_VALUES)('masks the value of %s', (key, value) => {
  expect(scrubExtra({ [key]: value })).toEqual({ [key]: '[redacted]' });
});
