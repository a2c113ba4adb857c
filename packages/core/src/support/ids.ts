import { attempt } from './safe-access';

/** 32 hex digits. `crypto.randomUUID` is missing on plain http, `getRandomValues` is not. */
export function newId(): string {
  const bytes = new Uint8Array(32);
  // Cloudflare Workers refuse this outside a request, which leaves the bytes at 0.
  attempt(() => crypto.getRandomValues(bytes));
  const toDigit = (byte: number): number => (byte ? byte % 16 : Math.floor(Math.random() * 16));
  return Array.from(bytes, (byte) => toDigit(byte).toString(16)).join('');
}

/** Ids that count up from a random one, at a fraction of the cost. They differ in their first digits. */
export function createIdSequence(): () => string {
  const seed = newId();
  let head = parseInt(`1${seed.slice(0, 7)}`, 16);
  return () => (head++).toString(16) + seed.slice(8);
}
