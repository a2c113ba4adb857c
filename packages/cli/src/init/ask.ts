import { createInterface } from 'node:readline/promises';
import { Failure } from '../command';
import { checkDestination, DEFAULT_DESTINATION, exampleOf, type Destination } from './destination';

const CHOICES = `Where should reports go?
  1  The app's own server, at ${DEFAULT_DESTINATION.address}
  2  Another endpoint, such as that of firebreak serve
  3  Sentry, GlitchTip or Bugsink
  4  An OpenTelemetry collector
Choose [1]: `;

const KINDS: Record<string, Destination['kind']> = { 2: 'endpoint', 3: 'sentry', 4: 'otlp' };

export const canAsk = (): boolean => Boolean(process.stdin.isTTY && process.stdout.isTTY);

async function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const closed = new AbortController();
  terminal.once('close', () => closed.abort());
  try {
    return (await terminal.question(question, { signal: closed.signal })).trim();
  } catch {
    throw new Failure('Stopped. Nothing was changed.', 1);
  } finally {
    terminal.close();
  }
}

export const confirm = async (question: string): Promise<boolean> =>
  /^(?:y|yes)?$/i.test(await ask(`${question} [Y/n] `));

export async function askDestination(): Promise<Destination> {
  const choice = await ask(CHOICES);
  if (choice === '' || choice === '1') return DEFAULT_DESTINATION;
  const kind = KINDS[Number(choice)];
  if (!kind) return askDestination();
  const address = await ask(`Enter ${exampleOf(kind)}: `);
  try {
    return checkDestination({ kind, address });
  } catch {
    console.log(`That is not ${exampleOf(kind)}.\n`);
    return askDestination();
  }
}
