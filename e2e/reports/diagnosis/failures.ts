// Source that fails in known ways: each expression in several surroundings, and whole statements.

/** What the failing code is given. It arrives as JSON, so that no minifier can see through it. */
const DATA = {
  order: { id: 7, lines: [], total: 3 },
  paid: { customer: { name: 'Ada', address: { city: 'Oslo' } } },
  cart: { items: {}, rows: [{ sku: 'a' }] },
  result: { rows: 5, meta: null, page: {} },
  input: { current: null },
  node: { next: { next: null } },
  user: { name: 'Ada' },
  key: 'secret-key',
};

/** The code, and the right diagnosis. With none, there must be none. */
type Failure = [code: string, diagnosis?: string];

const EXPRESSIONS: Failure[] = [
  ['order.customer.name', 'order.customer is undefined'],
  ['order.customer.address.city', 'order.customer is undefined'],
  ['paid.customer.address.zone.code.trim()', 'paid.customer.address.zone is undefined'],
  [
    'paid.customer\n      // Where it goes.\n      .address\n      .zone\n      .code',
    'paid.customer.address.zone is undefined',
  ],
  ['input.current!.focus()', 'input.current is null'],
  ['(result.meta as { count: number }).count', 'result.meta is null'],
  ['order.lines[0].price', 'order.lines[0] is undefined'],
  ['order.prices[key]', 'order.prices is undefined'],
  ["order.labels['first-line']", 'order.labels is undefined'],
  ['cart[key].length', 'cart[key] is undefined'],
  ['missing.length', 'missing is undefined'],
  ['order?.customer.name', 'order?.customer is undefined'],
  ['lookUp(order).name', 'lookUp(order) is undefined'],
  ['cart.rows.find((row: any) => row.sku === key).price', 'cart.rows.find(…) is undefined'],
  ['paid.customer.name + order.customer.name', 'order.customer is undefined'],
  ['order.customer.name + paid.customer.name', 'order.customer is undefined'],
  ['user.name + missing.name', 'missing is undefined'],
  ['missing.name + user.name', 'missing is undefined'],
  ['node.next.next.next.value', 'node.next.next is null'],
  ['order.lines.length + order.notes.length', 'order.notes is undefined'],
  ['(order.customer.name = key)', 'order.customer is undefined'],
  ['(input.current.value = user.value = key)', 'input.current is null'],
  ['order.stats.views++', 'order.stats is undefined'],
  ['cart.items.reduce((sum: number) => sum + 1, 0)', 'cart.items.reduce is not a function'],
  ['order.total.toUpperCase()', 'order.total.toUpperCase is not a function'],
  ['cart.rows.map(String).concat(cart.items.map(String))', 'cart.items.map is not a function'],
  [
    'cart.rows.filter(Boolean).sortBy(key).join()',
    'cart.rows.filter(Boolean).sortBy is not a function',
  ],
  ['missing(order)', 'missing is not a function'],
  ['lookUp(missing(user))', 'missing is not a function'],
  ['order.total?.(key)', 'order.total is not a function'],
  ['cart[key](order)', 'cart[key] is not a function'],
  ['new user.Session(key)', 'user.Session is not a constructor'],
  ['[...result.page]', 'result.page is not iterable'],
  ['[...cart.rows, ...order.notes]', 'order.notes is not iterable'],
  ['Math.max(...result.rows)', 'result.rows is not iterable'],
  ['Object.keys(order.labels)', 'order.labels is null or undefined'],
  ['cart.rows.map(missing)'],
  ['JSON.parse(key).name'],
  ['new Array(-order.total).length'],
];

const SURROUNDINGS = [
  (code: string) => `return ${code};`,
  (code: string) => `if (order.id > 1 && ${code}) return 'yes';\n  return keep(user);`,
  (code: string) =>
    `const label: string = \`Order \${order.id}: \${${code}}\`;\n  return keep(label);`,
  (code: string) =>
    `return (\n    <p title={user.name}>\n      <b>{order.id}</b> {${code}}\n    </p>\n  );`,
  (code: string) => `return cart.rows.map((row: { sku: string }) => keep(row.sku, ${code}));`,
  (code: string) =>
    `await keep(user.name);\n  const value = ${code};\n  keep(order.id);\n  return value;`,
];

/** Here what failed looks like its neighbour, or the minifier moves it. */
const LOOKALIKES: Failure[] = [
  ['return user.name && missing.name;', 'missing is undefined'],
  ['return keep(user.name && missing.name);', 'missing is undefined'],
  ['return keep({ first: user.name, second: missing.name });', 'missing is undefined'],
  [
    'const first = user.name;\n  const second = missing.name;\n  return keep(second, first, first, second);',
    'missing is undefined',
  ],
  [
    'const first = missing.name;\n  const second = user.name;\n  return keep(second, first, first, second);',
    'missing is undefined',
  ],
  ['if (order.id < 1) return user.name;\n  return missing.name;', 'missing is undefined'],
  ['return lookUp(user.name).name;', 'lookUp(user.name) is undefined'],
  ['const found = lookUp(user.name);\n  return found.name;', 'found is undefined'],
  [
    'const nameOf = (person: any) => person.name;\n  return user.name && nameOf(missing);',
    'person is undefined',
  ],
  ['return inlinedName(missing) && user.name;', 'person is undefined'],
  ['return cart.rows[0][key][order.id];', 'cart.rows[0][key] is undefined'],
  ['return cart.rows.find((row: any) => row.name).name;', 'cart.rows.find(…) is undefined'],
  ['return user.name.length > LIMIT && missing.name;', 'missing is undefined'],
  ['return node?.next.next.next;', 'node?.next.next is null'],
  ['for (const note of missing.notes) keep(note);', 'missing is undefined'],
  [
    'const { id } = missing;\n  const { name } = paid.customer;\n  return keep(name, id, id, name);',
    'missing is undefined',
  ],
  [
    'const { address } = paid.customer;\n  const { id, zone } = missing;\n  return keep(zone, id, address);',
    'missing is undefined',
  ],
  [
    'const early = keep(user);\n  const read = () => keep(early + late);\n  keep(read)();\n  const late = keep(key);\n  return late;',
    'late is used before it is initialized',
  ],
  [
    'const read = () => soon + late;\n  const run = keep(read);\n  const soon = keep(user);\n  run();\n  const late = keep(key);\n  return late;',
    'late is used before it is initialized',
  ],
];

const STATEMENTS: Failure[] = [
  ['return missing.name;', 'missing is undefined'],
  [
    'for (const { id, name } of [user, missing]) keep(id, name);',
    'an item of [user, missing] is undefined',
  ],
  ['const [first] = result.rows;\n  return first;', 'result.rows is not iterable'],
  [
    'const [first, second] = order.notes;\n  return keep(first, second);',
    'order.notes is not iterable',
  ],
  [
    'const [value, setValue] = lookUp(user);\n  return keep(value, setValue);',
    'lookUp(user) is not iterable',
  ],
  ['for (const row of result.page) keep(row);', 'result.page is not iterable'],
  [
    'for (const row of order.notes as string[]) {\n    keep(row);\n  }',
    'order.notes is not iterable',
  ],
  [
    'const { name, email } = order.customer;\n  return keep(name, email);',
    'order.customer is undefined',
  ],
  ['const { count, size }: any = result.meta;\n  return keep(count, size);', 'result.meta is null'],
  [
    'const { data, error } = lookUp(user);\n  return keep(data, error);',
    'lookUp(user) is undefined',
  ],
  [
    'const { id, customer: { name, email } } = order;\n  return keep(id, name, email);',
    'order.customer is undefined',
  ],
  [
    'const [{ price, sku }] = order.lines;\n  return keep(price, sku);',
    'order.lines[0] is undefined',
  ],
  [
    'const { id, total } = order;\n  const { name, email } = missing;\n  return keep(id, total, name, email);',
    'missing is undefined',
  ],
  [
    'function greet({ name, email }: any) {\n    return keep(name, email);\n  }\n  return keep(greet)(missing);',
    'the first argument of greet is undefined',
  ],
  ['const customer = order.customer;\n  return customer.name;', 'customer is undefined'],
  ['const { onSave } = user;\n  keep(key);\n  return onSave(order);', 'onSave is not a function'],
  [
    'keep(user.name);\n  keep(order.customer.name);\n  keep(paid.customer.name);',
    'order.customer is undefined',
  ],
  [
    'order.id = 1;\n  order.customer.id = 2;\n  paid.customer.id = 3;',
    'order.customer is undefined',
  ],
  [
    'class Cart {\n    state: any = order;\n    total() {\n      return this.state.items.length;\n    }\n  }\n  return keep(new Cart()).total();',
    'this.state.items is undefined',
  ],
  [
    'const parts: any = order;\n  return <parts.icons.Star size={2} />;',
    'parts.icons is undefined',
  ],
  [
    'const read = () => shippingCost + 1;\n  keep(read)();\n  const shippingCost = keep(order.total);\n  return shippingCost;',
    'shippingCost is used before it is initialized',
  ],
  [
    'const read = () => settings.currency;\n  keep(read)();\n  const settings = keep(order);\n  return settings;',
    'settings is used before it is initialized',
  ],
  ['return keep(analyticsQueue);', 'analyticsQueue is not defined'],
  ["if (user.name) throw new TypeError('Orders need a customer');"],
  ["if (user.name) throw new TypeError(`Cannot read properties of undefined (reading 'name')`);"],
  ["if (cart.rows.map(String)) throw new TypeError('cart.rows.map is not a function');"],
  ['const locked = Object.freeze(user);\n  locked.name = key;'],
];

const FAILURES: Failure[] = [
  // Each expression meets three of the surroundings, and neighbours meet different ones.
  ...EXPRESSIONS.flatMap(([code, diagnosis], index) =>
    SURROUNDINGS.filter((_, at) => (at + index) % 2 === 0).map((surround): Failure => [
      surround(code),
      diagnosis,
    ]),
  ),
  ...STATEMENTS,
  ...LOOKALIKES,
];

export const failures = FAILURES.map(([code, diagnosis]) => ({ code, diagnosis }));

const PARAMETERS = [...Object.keys(DATA), 'missing'].map((name) => `${name}: any`).join(', ');

const asFunction = ({ code }, index: number) => `
export ${code.includes('await') ? 'async ' : ''}function failure${index}(${PARAMETERS}): any {
  ${code}
}
`;

/** An app whose `errors` resolves with what each failure threw, in order. */
export const appFiles = {
  'src/helpers.ts': `const kept: unknown[] = ((globalThis as any).kept = []);
export function keep(...values: any[]): any {
  kept.push(values);
  return values[0];
}
export const lookUp = (owner: any): any => keep(owner).unknown;
`,
  'src/failures.tsx': `import { keep, lookUp } from './helpers';
declare const analyticsQueue: unknown;
const LIMIT = 1;
const inlinedName = (person: any) => person.name;
${failures.map(asFunction).join('')}
export const all = [${failures.map((_, index) => `failure${index}`).join(', ')}];
`,
  'src/main.tsx': `import { all } from './failures';
const thrownBy = async (fail: (...given: any[]) => unknown) => {
  try {
    await fail(...JSON.parse(${JSON.stringify(JSON.stringify(Object.values(DATA)))}));
  } catch ({ name, message, stack }: any) {
    return { name, message, stack };
  }
};
(globalThis as any).errors = Promise.all(all.map(thrownBy));
`,
  'index.html':
    '<!doctype html><meta charset="utf-8"><script type="module" src="/src/main.tsx"></script>',
};

/** Where an engine's message says less than another's, so does the right diagnosis. */
export function isRight(given: string | undefined, expected: string | undefined): boolean {
  const vaguer = [
    expected?.replace(/ is (null|undefined)$/, ' is null or undefined'),
    expected?.replace(
      /\(\w*\) is not iterable$/,
      ' is not a function, or its result is not iterable',
    ),
  ];
  return given === expected || vaguer.includes(given);
}
