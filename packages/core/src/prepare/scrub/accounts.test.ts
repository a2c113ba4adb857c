import { expect, test } from 'vitest';
import { scrubEvent, scrubText } from './scrub';

test.each([
  'file:///C:/Users/NAME/AppData/Local/app/index.html#/orders',
  'file:///c%3A/users/NAME/app/index.html',
  'file:///D:/Documents%20and%20Settings/NAME/index.html',
  'file:///Users/NAME/Applications/Shop.app/Contents/Resources/app.asar/index.html',
  'file:///Volumes/Data/Users/NAME/index.html',
  'file:///var/home/NAME/index.html',
  'file://wsl.localhost/Ubuntu/home/NAME/index.html',
  'pay@file:///home/NAME/shop/assets/app.js:1:20',
  'Error: x\n    at pay (/Users/NAME/shop/preload.js:1:20)\n    at /home/NAME/main.js:2:3',
  String.raw`ENOENT: open 'C:\Users\NAME\settings.json'`,
  String.raw`{"path":"C:\\Users\\NAME\\settings.json"}`,
])('the account is masked in %s', (text) => {
  const masked = text.replaceAll('NAME', '[redacted]');
  for (const name of ['ada', "o'neil.j", 'J%C3%BCrgen%20K', 'Ada Lovelace']) {
    expect(scrubText(text.replaceAll('NAME', name))).toBe(masked);
  }
  expect(scrubText(masked)).toBe(masked);
});

test.each([
  'https://app.test/home/feed/today',
  'GET /users/7/orders failed at /users/7/orders',
  '    at pay (https://app.test/home/assets/app.js:1:2)',
  'file:///opt/shop/index.html#/users/7/orders',
  'file:///opt/shop/index.html#/home/feed',
])('%s names no account', (text) => {
  expect(scrubText(text)).toBe(text);
});

test('a frame on the disk still finds its debug ID', () => {
  const script = 'file:///home/ada/shop/app.js';
  const event: any = scrubEvent(
    { exceptions: [{ stack: `    at pay (${script}:1:2)` }], debugIds: { [script]: 'id' } } as any,
    {},
  );
  const masked = 'file:///home/[redacted]/shop/app.js';
  expect(event).toEqual({
    exceptions: [{ stack: `    at pay (${masked}:1:2)` }],
    debugIds: { [masked]: 'id' },
  });
});
