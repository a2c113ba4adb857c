import type { Batch } from 'firebreak';

/** Stands for your backend: a database, `sentryTransport` or `otlpTransport`. */
export async function save({ events }: Batch): Promise<void> {
  for (const event of events) console.log(JSON.stringify(event));
}
