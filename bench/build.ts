// A Vite build with our plugin against the same build with only source maps on. Each is a new process.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { median } from './median';
import { printTable, printTarget } from './report';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const COMPONENTS = 400;
const VITE = resolve('node_modules/vite/bin/vite.js');

const component = (index: number): string => `import { useQuery } from '@tanstack/react-query';
import axios from 'axios';
import { useState } from 'react';
import { Link } from 'react-router';
import { z } from 'zod';

const schema = z.object({ id: z.number(), title: z.string(), price${index}: z.number() }).array();

async function loadRows(page: number) {
  return schema.parse((await axios.get('/api/list${index}', { params: { page } })).data);
}

export function List${index}({ heading }: { heading: string }) {
  const [page, setPage] = useState(1);
  const { data = [], isPending } = useQuery({ queryKey: ['list${index}', page], queryFn: () => loadRows(page) });
  if (isPending) return <p className="note">Loading list ${index}…</p>;
  return (
    <section aria-label={heading}>
      <h2>{heading}</h2>
      <ul>
        {data.map((row) => (
          <li key={row.id}>
            <Link to={\`/list${index}/\${row.id}\`}>{row.title}</Link> {row.price${index}.toFixed(2)}
          </li>
        ))}
      </ul>
      <button onClick={() => setPage(page + 1)}>Next page</button>
    </section>
  );
}
`;

const names = Array.from({ length: COMPONENTS }, (_, index) => `List${index}`);
const config = (imports: string, plugin: string, build: string): string =>
  `import react from '@vitejs/plugin-react';\n${imports}\nexport default { plugins: [react(), ${plugin}], build: { ${build} } };`;

const files = {
  ...Object.fromEntries(names.map((name, index) => [`src/${name}.tsx`, component(index)])),
  'src/main.tsx': `import { createRoot } from 'react-dom/client';
import { createBrowserRouter, RouterProvider } from 'react-router';
${names.map((name) => `import { ${name} } from './${name}';`).join('\n')}
const router = createBrowserRouter([${names.map((name) => `{ path: '${name}', element: <${name} heading="${name}" /> }`).join()}]);
createRoot(document.body).render(<RouterProvider router={router} />);
`,
  'index.html': '<script type="module" src="/src/main.tsx"></script>',
  'node_modules/.keep': '',
  'plain.config.mjs': config('', '', 'sourcemap: true'),
  'ours.config.mjs': config("import { firebreak } from 'firebreak/vite';", 'firebreak()', ''),
};

mkdirSync('.tmp', { recursive: true });
const root = mkdtempSync(resolve('.tmp/build-'));

/** Milliseconds on the clock, after an edit that gives the chunk a new map. */
function timeBuild(name: string): number {
  appendFileSync(join(root, 'src/List0.tsx'), '// An edit.\n');
  const start = performance.now();
  execFileSync(process.execPath, [VITE, 'build', '--config', `${name}.config.mjs`], {
    cwd: root,
    stdio: 'pipe',
  });
  return performance.now() - start;
}

try {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const rounds = Array.from({ length: ROUNDS }, () => {
    rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true });
    return [timeBuild('plain'), timeBuild('ours'), timeBuild('ours')];
  });
  const [plain = 0, cold = 0, cached = 0] = [0, 1, 2].map((side) =>
    median(rounds.map((round) => round[side]!)),
  );
  const assets = join(root, 'dist/assets');
  const bytes = readdirSync(assets).reduce(
    (sum, name) => sum + statSync(join(assets, name)).size,
    0,
  );
  printTable(
    `A Vite build of ${Math.round(bytes / 1000)} kB`,
    ['', 'ms', 'Ratio'],
    [
      ['Source maps only', plain, 1],
      ['Firebreak, with an empty cache', cold, cold / plain],
      ['Firebreak, after an edit', cached, cached / plain],
    ],
  );
  printTarget('a build after an edit, against source maps only', cached / plain, '<=', 1.2);
} finally {
  if (!process.env.KEEP) rmSync(root, { recursive: true, force: true });
}
