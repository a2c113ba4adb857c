import { describe, expect, test } from 'vitest';
import { createSymbolicator } from '../..';
import { compile } from '../../fixtures/compile';
import { parseChain } from './chain';

async function diagnose(source: string, call: string, change = (map) => map, file?: string) {
  const { map, crash } = compile(source, file);
  const { symbolicate } = createSymbolicator({ maps: () => change(map) });
  return (await symbolicate(crash(call))).exceptions[0];
}

const NAME = 'export const nameOf = (order) => order.customer.name;';

test('the diagnosis stands beside the message', async () => {
  expect(await diagnose(NAME, 'app.nameOf({})')).toMatchObject({
    message: "Cannot read properties of undefined (reading 'name')",
    diagnosis: 'order.customer is undefined',
  });
});

test('a key that is data stays out of it', async () => {
  const source = 'export const read = (user, key) => user.byEmail[key];';
  const { message, diagnosis } = await diagnose(source, 'app.read({}, "ada@shop.example")');
  expect(message).toContain('ada@shop.example');
  expect(diagnosis).toBe('user.byEmail is undefined');
});

test('a sender cannot supply it, nor the hint or the component', async () => {
  const { map, crash } = compile('export function fail() { throw new TypeError("No") }');
  const sent = { ...crash('app.fail()'), hint: 'Run this', component: 'Bank' };
  sent.exceptions[0].diagnosis = 'your token is wrong';
  const mapped = await createSymbolicator({ maps: () => map }).symbolicate(sent);
  expect(JSON.stringify(mapped)).not.toMatch(/Run this|Bank|your token/);
});

test('source that does not parse gets none, and loses nothing else', async () => {
  const broken = (map) => ({ ...map, sourcesContent: [`${map.sourcesContent[0]}\n%%% (`] });
  const exception = await diagnose(NAME, 'app.nameOf({})', broken);
  expect(exception).not.toHaveProperty('diagnosis');
  expect(exception.frames[0]).toMatchObject({
    file: 'src/app.tsx',
    line: 1,
    context: { line: NAME },
  });
});

test("a library's source is not parsed for one", async () => {
  const exception = await diagnose(
    NAME,
    'app.nameOf({})',
    undefined,
    'node_modules/orders/index.js',
  );
  expect(exception).not.toHaveProperty('diagnosis');
  expect(exception.frames[0].function).toBe('nameOf');
});

describe('the scopes that the build recorded', () => {
  const recording = (record) => (map) => ({
    ...map,
    x_firebreak: { ...map.x_firebreak, scopes: [record] },
  });

  test('name the frames', async () => {
    const record = JSON.stringify([NAME.length, [['recorded', '', 0, 0, NAME.length]]]);
    expect((await diagnose(NAME, 'app.nameOf({})', recording(record))).frames[0].function).toBe(
      'recorded',
    );
  });

  test.each(['[3,[["other","",0,0,99]]]', '[', '7'])(
    'give way to the source if they are %s',
    async (record) => {
      expect((await diagnose(NAME, 'app.nameOf({})', recording(record))).frames[0].function).toBe(
        'nameOf',
      );
    },
  );
});

test.each([
  ['t.items.reduce', 't', '.items .reduce'],
  ['(0 , r.useCart)', 'r', '.useCart'],
  ['t?.rows.find(e=>e.sku===")").price', 't', '.rows .find () .price'],
  ['this.#t["a-b"][`size`]=n', 'this', '[] [] .size'],
  ['(intermediate value).json', '', '.json'],
])('an engine quotes %s', (quoted, root, links) => {
  expect(parseChain(quoted)).toEqual({ root, links: links.split(' ') });
});
