// The relay against a bare Node server that parses the JSON.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { batchOf, fullErrorEvent } from '../packages/server/src/fixtures/batches';
import { pairedMedians } from './median';
import { printTarget } from './report';

const EVENTS = 20;
const FRAMES = 10;
const ROUNDS = 7;
const LOAD = { requests: 500, connections: 8 };

/** Writes the map of a script with 2,000 functions, and returns bodies whose stacks point into it. */
function prepareBodies(maps: string): () => string {
  const source = Array.from(
    { length: 2000 },
    (_, n) => `export function step${n}(order) {\n  if (!order.total) throw new Error('${n}');\n}`,
  ).join('\n');
  const { code, map } = transformSync(source, {
    minify: true,
    sourcemap: true,
    format: 'esm',
    sourcefile: 'src/steps.ts',
  });
  const [url, debugId] = Object.entries<string>(fullErrorEvent().debugIds)[0]!;
  writeFileSync(join(maps, `${debugId}.map`), map);
  const lines = [...code.matchAll(/new Error/g)].map(
    ({ index }) => `\n    at f (${url}:1:${index + 1})`,
  );

  let made = 0;
  const event = () => {
    const first = (made++ * 37) % (lines.length - FRAMES);
    const frames = lines.slice(first, first + FRAMES);
    const message = `Order ${made} has no total`;
    const exceptions = [{ name: 'Error', message, stack: `Error: ${message}${frames.join('')}` }];
    return fullErrorEvent({
      exceptions,
      componentStack: frames.slice(0, 5).join(''),
      fingerprint: undefined,
    });
  };
  return () => JSON.stringify(batchOf(Array.from({ length: EVENTS }, event)));
}

async function start(kind: string, maps: string) {
  const child = fork(new URL('relay-server.ts', import.meta.url), [kind, maps], {
    execArgv: [...process.execArgv, '--expose-gc'],
  });
  const reply = async () =>
    (await once(child, 'message', { signal: AbortSignal.timeout(60_000) }))[0];
  const { port } = await reply();
  const usage = (collect = false) => (child.send(collect), reply());

  /** Returns the server's CPU time for each batch. */
  async function load(
    { requests, connections }: typeof LOAD,
    nextBody: () => string,
  ): Promise<number> {
    const before = await usage();
    const agent = new Agent({ keepAlive: true });
    let left = requests;
    async function deliver(body: string, triesLeft = 5): Promise<void> {
      const post = request({ host: '127.0.0.1', port, method: 'POST', agent }).end(body);
      const [response] = await once(post, 'response');
      await once(response.resume(), 'end');
      // As a browser would, while a busy machine is still loading the map.
      if (response.statusCode === 503 && triesLeft > 0) await deliver(body, triesLeft - 1);
    }
    const send = async () => {
      while (left-- > 0) await deliver(nextBody());
    };
    await Promise.all(Array.from({ length: connections }, send));
    agent.destroy();
    const after = await usage();
    if (after.events - before.events !== requests * EVENTS) throw new Error(`${kind} lost events`);
    return (after.cpuMs - before.cpuMs) / requests;
  }
  return { load, usage, stop: () => child.disconnect() };
}

const maps = mkdtempSync(join(tmpdir(), 'firebreak-bench-'));
const nextBody = prepareBodies(maps);
const [bare, relay] = [await start('bare', maps), await start('relay', maps)];
try {
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push([await bare.load(LOAD, nextBody), await relay.load(LOAD, nextBody)]);
  }
  const [bareMs, relayMs] = pairedMedians(rounds.slice(1));
  const kilobytes = Math.round(nextBody().length / 1000);
  console.log(
    `\n## Relay, batches of ${EVENTS} errors with ${FRAMES + 5} frames each (${kilobytes} kB), median of ${ROUNDS}\n`,
  );
  console.log(
    `  CPU per batch: bare ${bareMs.toFixed(2)} ms, relay ${relayMs.toFixed(2)} ms: ${(relayMs / bareMs).toFixed(1)}x`,
  );
  console.log(`  Mapped events per second of CPU: ${Math.round((EVENTS * 1000) / relayMs)}`);

  const usual = await relay.usage(true);
  await relay.load({ requests: LOAD.requests * 10, connections: LOAD.connections * 10 }, nextBody);
  const tenfold = await relay.usage(true);
  console.log('  After ten times the requests on ten times the connections:');
  for (const measure of ['heapUsed', 'external', 'rss']) {
    const [from, to] = [usual[measure] / 2 ** 20, tenfold[measure] / 2 ** 20];
    console.log(
      `    ${measure.padEnd(9)} ${from.toFixed(1)} MB to ${to.toFixed(1)} MB: ${(to / from).toFixed(2)}x`,
    );
  }
  printTarget('heap growth, MB', (tenfold.heapUsed - usual.heapUsed) / 2 ** 20, '<=', 1);
} finally {
  bare.stop();
  relay.stop();
  rmSync(maps, { recursive: true, force: true });
}
