import type { Batch } from '@firebreak/core';
import { inert, renderEvent } from '../render-event';

function useColor(): boolean {
  const { FORCE_COLOR } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return Boolean(process.stdout.isTTY) && process.stdout.hasColors();
}

/** Every page load sends vitals and a session, which would bury the errors. The inbox has them. */
export function printBatch({ events, dropped = {} }: Batch): void {
  const color = useColor();
  for (const event of events) {
    if (event.type === 'vital' || event.type === 'session') continue;
    console.log(`${renderEvent(event, { color })}\n`);
  }
  const drops = Object.entries(dropped).map(([reason, count]) => `${count} ${reason}`);
  if (drops.length > 0) console.log(`${inert(`Dropped before delivery: ${drops.join(', ')}`)}\n`);
}

export function printProblem({ message }: Error): void {
  const advice = /The origin .* is not allowed$/.test(message) ? '; allow it with --origin' : '';
  console.error(`firebreak serve: ${inert(message)}${advice}`);
}
