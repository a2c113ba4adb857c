import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { freePort } from '../support/engines';
import { eventually } from '../support/eventually';

/** Starts a Node program that listens on $PORT, and waits until `path` answers. */
export async function startServer(args: string[], cwd: string, env = {}, path = '/') {
  const port = String(await freePort());
  const child = spawn(
    process.execPath,
    args.map((arg) => arg.replace('$PORT', port)),
    {
      cwd,
      env: { ...process.env, PORT: port, HOST: '127.0.0.1', HOSTNAME: '127.0.0.1', ...env },
    },
  );
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  const server = {
    url: `http://127.0.0.1:${port}`,
    output: () => stripVTControlCharacters(output),
    async stop() {
      child.kill();
      await exited;
    },
  };
  const hasEnded = () => child.exitCode !== null;
  const answered = await eventually(() => hasEnded() || fetch(server.url + path), 120_000).catch(
    () => false,
  );
  if (answered && !hasEnded()) return server;
  await server.stop();
  throw new Error(`The server did not start:\n${server.output()}`);
}

export type Server = Awaited<ReturnType<typeof startServer>>;
