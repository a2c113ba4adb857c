// One side of bench/relay.ts, in a process of its own so that its CPU time and memory are its alone.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Batch, ErrorReport } from 'firebreak';
import { createHandler, toNodeListener } from 'firebreak/server';

const [kind, maps] = process.argv.slice(2);
let events = 0;

function bare(request: IncomingMessage, response: ServerResponse): void {
  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => {
    events += JSON.parse(Buffer.concat(chunks).toString()).events.length;
    response.writeHead(204).end();
  });
}

function countMapped(batch: Batch): void {
  events += (batch.events as ErrorReport[]).filter(
    ({ exceptions }) => exceptions[0]?.frames?.[0]?.context,
  ).length;
}

// The whole load comes from one address.
const limits = { maxPerSender: Infinity };
const relay = () => toNodeListener(createHandler({ maps, limits, forward: countMapped }));
const server = createServer(kind === 'bare' ? bare : relay()).listen(0, '127.0.0.1');
await once(server, 'listening');

process.on('disconnect', () => process.exit());
process.on('message', async (collect) => {
  // Finalizers run between collections, and free what the next one takes.
  for (let pass = 0; collect && pass < 3; pass++) {
    globalThis.gc?.();
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const { user, system } = process.cpuUsage();
  process.send?.({ events, cpuMs: (user + system) / 1000, ...process.memoryUsage() });
});
process.send?.(server.address());
