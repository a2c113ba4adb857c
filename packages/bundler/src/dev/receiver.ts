import { join } from 'node:path';
import type { Receiver, ReceiverOptions } from '@firebreak/receiver';

const DATABASE = '.firebreak/inbox.db';
/** A dev server may be busy compiling, and a late report is better there than an unmapped one. */
const PATIENCE_MS = 60_000;

/** Loads the receiver for a dev server. Where there can be no inbox it says why, and only prints. */
export async function openDevReceiver(
  root: string,
  given: ReceiverOptions & { print: (text: string) => void },
  { saysWhyNoInbox = true } = {},
): Promise<Receiver> {
  const { createReceiver } = await import('@firebreak/receiver');
  const warn = (message: string): void => given.print(`[firebreak] ${message}`);
  const options = { ...given, warn, relay: { limits: { timeoutMs: PATIENCE_MS } } };
  try {
    const receiver = await createReceiver({ ...options, db: join(root, DATABASE) });
    if (receiver.whyNoInbox && saysWhyNoInbox) warn(`The inbox is ${receiver.whyNoInbox}`);
    return receiver;
  } catch (error) {
    warn(`The inbox is off, and errors are only printed: ${(error as Error).message}`);
    return createReceiver(options);
  }
}
