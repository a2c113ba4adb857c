import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../e2e/support/chromium';

export const PEERS = ['sentry', 'bugsnag', 'faro', 'datadog', 'rollbar', 'trackjs'];
/** The README's set-up, which is lazy, and the eager entry with the boundary alone. */
export const OURS = ['firebreak', 'firebreak-eager'];

export const benchFolder = fileURLToPath(new URL('.', import.meta.url));

export async function bundleScript(source: string, options?: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: benchFolder },
    bundle: true,
    minify: true,
    // One React for every contender, and for our build outside this folder.
    alias: { react: `${benchFolder}node_modules/react` },
    define: { 'process.env.NODE_ENV': '"production"' },
    external: ['*/lazy-engine.js'],
    ...options,
    write: false,
  });
  return outputFiles.map((file) => file.text).join('');
}

export const contenderScript = (name: string, more = ''): Promise<string> =>
  bundleScript(
    `import './app'; import contender from './contenders/${name}'; globalThis.contender = contender; ${more}`,
  );

/** The lazy entry's second chunk, which a stage serves beside the page's script. */
const engineScript = await bundleScript(`export { default } from '../dist/lazy-engine.js';`, {
  external: [],
  format: 'esm',
});

/** No name resolves, so no contender can reach anything but the loopback server. */
export const launchBrowser = (): Promise<Browser> =>
  launchChromium({
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'],
  });

export interface Stage {
  url: string;
  requests: number;
  /** The bodies that were answered with success. */
  accepted: string[];
  /** While set, it answers every POST. */
  fault?: (response: ServerResponse) => unknown;
  close: () => void;
}

/** Serves `script` on a page at /, an empty page elsewhere, and takes any POST. */
export async function startStage(script: string): Promise<Stage> {
  // Isolation gives `performance.now()` its finest resolution.
  const isolated = {
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  };
  const server = createServer((request, response) => {
    if (request.method !== 'POST') {
      const asked = { '/app.js': script, '/lazy-engine.js': engineScript }[request.url ?? ''];
      const page = `<!doctype html><div id="root"></div>${request.url === '/' ? '<script src="/app.js"></script>' : ''}`;
      response.writeHead(200, {
        ...isolated,
        'content-type': asked ? 'text/javascript' : 'text/html',
      });
      response.end(asked ?? page);
      return;
    }
    text(request).then(
      (body) => {
        stage.requests++;
        if (stage.fault) return stage.fault(response);
        stage.accepted.push(body);
        response
          .writeHead(202, { 'content-type': 'application/json' })
          .end('{"err":0,"result":{}}');
      },
      () => response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stage: Stage = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests: 0,
    accepted: [],
    close: () => server.close().closeAllConnections(),
  };
  return stage;
}
