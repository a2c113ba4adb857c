import { describe, expect, test } from 'vitest';
import { createSymbolicator } from '..';
import { compile, errorEvent, URL } from '../fixtures/compile';
import { cleanSourcePath } from '../maps/source-path';

const symbolicate = (event, map) => createSymbolicator({ maps: () => map }).symbolicate(event);
const HELPERS = `const memo = (f) => f, forwardRef = memo, useCallback = memo, useEffect = (f) => f();
const React = { memo };\n`;

describe('the enclosing function', () => {
  test.each([
    ['load', 'function load() { FAIL } load()'],
    ['load', 'const load = (() => { FAIL }) as Function; load()'],
    ['inner', 'const outer = function inner() { FAIL }; outer()'],
    ['outer', 'function outer() { const done = () => 1; done(); FAIL } outer()'],
    ['Cart.add', 'class Cart { add() { FAIL } } new Cart().add()'],
    ['new Cart', 'class Cart { constructor() { FAIL } } new Cart()'],
    [
      'Cart.#sum',
      'class Cart { #sum() { FAIL } get total() { return this.#sum() } } new Cart().total',
    ],
    ['Cart.clear', 'const Cart = class { clear = () => { FAIL } }; new Cart().clear()'],
    ['save', 'const api = { save() { FAIL } }; api.save()'],
    ['on-save', 'const api = { "on-save": () => { FAIL } }; api["on-save"]()'],
    ['save', 'const api = {}; api.save = function () { FAIL }; api.save()'],
    ['Row', 'const Row = React.memo(forwardRef(() => { FAIL })); Row()'],
    ['onSave', 'function Form() { const onSave = useCallback(() => { FAIL }); onSave() } Form()'],
    ['Form', 'function Form() { useEffect(() => { FAIL }) } Form()'],
    ['List', 'function List() { const rows = [1].map(() => { FAIL }); return rows } List()'],
    ['onClick', 'function Form() { return <a onClick={() => { FAIL }} /> } Form().props.onClick()'],
    [undefined, 'FAIL'],
  ])('is %s in: %s', async (name, source) => {
    const { map, crash } = compile(HELPERS + source.replace('FAIL', 'throw new Error("boom");'));
    const [frame] = (await symbolicate(crash(), map)).exceptions[0].frames;
    expect([frame.function, frame.file, frame.line]).toEqual([name, 'src/app.tsx', 3]);
  });

  test('is the module for an anonymous default export', async () => {
    const { map, crash } = compile(
      'export default () => { throw Error("x") }',
      'src/Cart/index.tsx',
    );
    const { exceptions } = await symbolicate(crash('app.default()'), map);
    expect(exceptions[0].frames[0].function).toBe('Cart');
  });

  test('comes with exact lines from a CRLF source that has a type cast', async () => {
    const lines = [
      'const n = <number>1;',
      'function load() {',
      '  throw Error("x");',
      '}',
      'load();',
    ];
    const { map, crash } = compile(lines.join('\r\n'), 'src/load.ts');
    expect((await symbolicate(crash(), map)).exceptions[0].frames[0]).toEqual({
      file: 'src/load.ts',
      line: 3,
      column: 9,
      function: 'load',
      inApp: true,
      context: { before: lines.slice(0, 2), line: lines[2], after: lines.slice(3) },
    });
  });

  test('comes with a long line cut between characters', async () => {
    const { map, crash } = compile(`//${'x'.repeat(297)}🔥\nthrow new Error("x")`);
    const { exceptions } = await symbolicate(crash(), map);
    expect(exceptions[0].frames[0].context.before).toEqual([`//${'x'.repeat(297)}…`]);
  });

  test('is still known when the map has no sourcesContent', async () => {
    const { map, crash } = compile('function loadCart() { throw Error("x") }\nloadCart()');
    const { exceptions } = await symbolicate(crash(), { ...map, sourcesContent: undefined });
    expect(exceptions[0].frames[0]).toEqual({
      file: 'src/app.tsx',
      line: 1,
      column: 29,
      function: 'loadCart',
      inApp: true,
    });
  });
});

describe('a component that React lists without a position', () => {
  const CHILD = 'export function Child({ a }) { return a }\n';

  /** Symbolicates `Child < (name)`, where each function in `renamed` is recorded as `name`. */
  async function identify(source: string, name: string, renamed: string[]) {
    const { code, map, exports } = compile(CHILD + source);
    const minified = renamed.map((original) => exports()[original].name);
    for (const entry of map.x_firebreak.functions) if (minified.includes(entry[0])) entry[0] = name;
    const column = code.indexOf('({a:') + 2;
    const componentStack = `\n    at X (${URL}:1:${column})\n    at ${name} (<anonymous>)`;
    const { componentFrames } = await symbolicate(errorEvent('', { componentStack }), map);
    return componentFrames
      .map((frame) => `${frame.function}${frame.unmapped ? `: ${frame.unmapped}` : ''}`)
      .join(' < ');
  }

  test.each([
    ['is named', 'export const Layout = () => <Child />', 'QS', ['Layout'], 'Child < Layout'],
    [
      'is not a helper',
      'export const format = () => 1',
      'QS',
      ['format'],
      'Child < QS: no position in the stack',
    ],
    [
      'is not one that React would have located',
      'export const Row = ({ b }) => <Child b={b} />',
      'QS',
      ['Row'],
      'Child < QS: no position in the stack',
    ],
    [
      'is the namesake that renders its child',
      'export const A = () => <hr />, B = () => <Child />',
      'QS',
      ['A', 'B'],
      'Child < B',
    ],
    [
      'is marked when two fit',
      'export const A = () => <Child />, B = () => <Child />',
      'QS',
      ['A', 'B'],
      'Child < QS: the minified name is ambiguous',
    ],
    [
      'is named though minified to a tag',
      'export const Layout = () => <Child />',
      'li',
      ['Layout'],
      'Child < Layout',
    ],
    [
      'is marked when that tag is in use',
      'export const Layout = () => <li><Child /></li>',
      'li',
      ['Layout'],
      'Child < li: the minified name is ambiguous',
    ],
    ['is left out when it is an element', 'export const Layout = () => <li />', 'li', [], 'Child'],
  ])('%s', async (_, source, name, renamed, expected) => {
    expect(await identify(source, name, renamed)).toBe(expected);
  });

  test('is named in React 16, from the scripts of the error stack', async () => {
    const { map, crash, exports } = compile('export function Row({ a }) { throw Error(a) }');
    const componentStack = `\n    in ${exports().Row.name}\n    in div`;
    const { componentFrames } = await symbolicate({ ...crash('app.Row({})'), componentStack }, map);
    expect(componentFrames).toMatchObject([{ function: 'Row', line: 1 }]);
  });
});

test.each([
  ['../../src/App.tsx', '', 'src/App.tsx', true],
  ['App.tsx', 'src', 'src/App.tsx', true],
  ['src\\ui\\App.tsx', '', 'src/ui/App.tsx', true],
  ['webpack://@acme/shop/./src/App.tsx?1a2b', '', 'src/App.tsx', true],
  ['webpack:///./src/App.tsx', '', 'src/App.tsx', true],
  ['turbopack:///[project]/app/%5Bid%5D/page.tsx', '', 'app/[id]/page.tsx', true],
  [
    'webpack://shop/webpack/runtime/jsonp chunk loading',
    '',
    'webpack/runtime/jsonp chunk loading',
    false,
  ],
  ['turbopack:///[turbopack]/browser/runtime.ts', '', '[turbopack]/browser/runtime.ts', false],
  [
    '../node_modules/.pnpm/react@19/node_modules/react/index.js',
    '',
    'node_modules/react/index.js',
    false,
  ],
  ['../../ui/dist/index.js', '', 'ui/dist/index.js', false],
])('the source %s under %j is %s', (source, sourceRoot, path, inApp) => {
  expect(cleanSourcePath(source, sourceRoot)).toEqual({ path, inApp });
});
