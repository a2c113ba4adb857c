import { expect, test } from 'vitest';
import { twinOf } from './twin';

const report = (exception = {}, more = {}): any => ({
  exceptions: [{ name: 'Error', message: 'No lines', ...exception }],
  ...more,
});
const ROUTER_SERVER = { side: 'server', framework: 'react-router' };
const inBrowser = (url) => twinOf(report({ message: 'Unexpected Server Error' }, { url }));
const onServer = (url) => twinOf(report({}, { url, tags: ROUTER_SERVER }));

test.each([
  [{ side: 'server' }, 'server'],
  [{ runtime: 'server' }, 'server'],
  [{ side: 'left' }, 'browser'],
  [undefined, 'browser'],
])('a digest is the key, and the tags %j mean the %s', (tags, side) => {
  expect(twinOf(report({ props: { digest: '42' } }, { tags }))).toEqual({ key: '42', side });
});

test('a tag stands in where the framework makes no digest', () => {
  expect(twinOf(report({}, { tags: { twin: 'k' } }))).toEqual({ key: 'k', side: 'browser' });
});

test("React Router's twins meet by path, whatever the origin, query or final slash", () => {
  const { key } = onServer('http://10.0.0.4:3000/orders/7?_routes=')!;
  expect(inBrowser('https://shop.test/orders/7/?tab=#top')).toEqual({ key, side: 'browser' });
  expect(inBrowser('https://shop.test/orders/8')!.key).not.toBe(key);
  expect(inBrowser('https://shop.test/')!.key).toBe(onServer('http://shop.test')!.key);
});

test.each([
  report({}, { url: 'https://shop.test/' }),
  report({}, { url: 'https://shop.test/', tags: { side: 'server' } }),
  report({ props: { digest: { sha: 1 } } }),
  report({ message: 'Unexpected Server Error' }),
  { exceptions: [] },
])('other errors have no twin: %j', (event) => {
  expect(twinOf(event)).toBeUndefined();
});
