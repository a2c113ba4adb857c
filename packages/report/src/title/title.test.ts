import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { isCrawler } from '@firebreak/core';
import { pathTemplate, requestKey, titleOf } from '..';
import { createTestClient } from '@firebreak/core/testing';

function reportOf(thrown, options?) {
  const client = createTestClient();
  client.captureException(thrown, options);
  return client.errors[0];
}

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

test.each([
  [{ status: 422, data: { message: 'Coupon has expired' } }],
  [{ error: { code: 7, message: 'Coupon has expired' } }],
  [{ error: 'invalid_grant', error_description: 'Coupon has expired' }],
  [{ type: 'about:blank', title: 'Gone', status: 410, detail: 'Coupon has expired' }],
  [{ errors: [{ message: 'Coupon has expired' }] }],
  [{ statusCode: 400, message: ['Coupon has expired'] }],
  [{ status: 400, body: { errors: ['Coupon has expired'] } }],
  [{ message: 'Coupon has expired', data: { message: 'Other' } }],
])('an API object is titled by its message: %j', (thrown) => {
  expect(titleOf(reportOf(thrown))).toEqual({ name: 'Error', message: 'Coupon has expired' });
});

test("an error page's HTML is no message", () => {
  expect(titleOf(reportOf({ status: 502, data: '<html>Bad' })).message).toBe('502');
});

describe('a validation error is titled by its first issue, and leaves the input behind', () => {
  const input = { user: { email: 5 }, age: 'x', diagnosis: 'PRIVATE' };
  const shape = (lib) =>
    lib.object({ user: lib.object({ email: lib.string() }), age: lib.number() });
  const byYup = (abortEarly) => () =>
    shape(yup).validateSync({ ...input, age: abortEarly ? 1 : 'x' }, { strict: true, abortEarly });

  test.each([
    ['ZodError', 'user.email: expected string', () => shape(z).parse(input)],
    ['ZodError', 'user.email: expected string', () => shape(z3).parse(input)],
    ['ZodError', '0: expected string', () => z.array(z.string()).parse(Array(500).fill(1))],
    ['ZodError', 'Invalid email address', () => z.email().parse('nobody')],
    ['ValiError', 'user.email: expected string', () => v.parse(shape(v), input)],
    ['ValiError', 'user: required', () => v.parse(shape(v), { diagnosis: 'PRIVATE' })],
    ['ValidationError', 'user.email must be a `string` type', byYup(true)],
    ['ValidationError', 'user.email must be a `string` type', byYup(false)],
  ])('%s: %s', (name, message, validate) => {
    const report = reportOf(thrownBy(validate));
    expect(titleOf(report)).toEqual({ name, message });
    expect(JSON.stringify(report)).not.toContain('PRIVATE');
  });
});

test.each([
  ['https://a.test/api/v2/orders/7/items?x=#top', '/api/v2/orders/:id/items'],
  ['api/orders/3f2b8c1e-9a4d-4e7b-8c55-0d1e2f3a4b5c/', '/api/orders/:id'],
  ['/customers/cus_NffrFeUfNV2Hib', '/customers/:id'],
  ['/products/red-shoes/reviews', '/products/:id/reviews'],
  ['/invite/[redacted]', '/invite/:id'],
  ['/orders/bulk-delete', '/orders/bulk-delete'],
  ['/users/me', '/users/me'],
  ['/oauth2/2fa/getUserById', '/oauth2/2fa/getUserById'],
  ['https://a.test', '/'],
])('the template of %s is %s', (url, template) => {
  expect(pathTemplate(url)).toBe(template);
});

test("a request's key names the host only if it is another site's", () => {
  const keyOf = (url) =>
    requestKey({
      ...reportOf('x', { request: { method: 'GET', url, status: 500 } }),
      url: 'https://www.shop.test/',
    });
  expect(keyOf('https://api.shop.test/cart')).toBe('GET /cart → 500');
  expect(keyOf('https://api.pay.test/cart')).toBe('GET api.pay.test/cart → 500');
});

test("the app's own words follow the request", () => {
  const request = { method: 'POST', url: '/pay', status: 402 };
  const report = reportOf(new Error('Checkout failed'), { request });
  expect(titleOf(report).message).toBe('POST /pay → 402: Checkout failed');
  expect(requestKey(report)).toBe('POST /pay → 402');
});

test('property: whatever the exceptions have become, the title is two texts', () => {
  const key = fc.constantFrom('name', 'message', 'props', 'issues', 'inner', 'path', 'data');
  const request = fc.option(fc.constant({ url: '/a' }));
  fc.assert(
    fc.property(fc.anything({ key }), request, (exception, request) => {
      for (const exceptions of [exception, [exception]]) {
        const { name, message } = titleOf({ exceptions, request } as any);
        expect([typeof name, typeof message]).toEqual(['string', 'string']);
      }
    }),
    { seed: 4, numRuns: 1000 },
  );
});

test.each([
  [true, 'Mozilla/5.0 (compatible; bingbot/2.0; +http://www.bing.com/bingbot.htm) Chrome/116.0'],
  [true, 'Mozilla/5.0 (compatible; Google-InspectionTool/1.0;)'],
  [true, 'Mozilla/5.0 (Linux; Android 5.0) Mobile Safari/537.36 (compatible; Bytespider)'],
  [true, 'facebookexternalhit/1.1 (+http://www.facebook.com/externalhit_uatext.php)'],
  [true, 'Mozilla/5.0 (Windows NT 6.1; WOW64) AppleWebKit/534+ BingPreview/1.0b'],
  [false, 'Mozilla/5.0 (X11; Linux x86_64) HeadlessChrome/140.0.0.0 Safari/537.36'],
  [false, 'Mozilla/5.0 (Macintosh) Cypress/13.6.0 Chrome/114.0 Electron/25.8.4 Safari/537.36'],
  [false, 'Mozilla/5.0 (Linux; Android 10; CUBOT X30) Chrome/120.0 Mobile Safari/537.36'],
  [false, 'Mozilla/5.0 (Linux; Android 14) Instagram 312.0 Android (Google/google; Pixel 8)'],
  [false, undefined],
])('a crawler: %s, %s', (expected, userAgent) => {
  expect(isCrawler(userAgent)).toBe(expected);
});
