import { createClient } from 'firebreak';
import type { Instrumentation } from 'next';
import { save } from './save';

const client = createClient({ transport: save, release: '1.4.2' });

export const onRequestError: Instrumentation.onRequestError = async (error, request, context) => {
  client.captureException(error, {
    handled: false,
    tags: { runtime: 'server', method: request.method, route: context.routePath },
  });
  // A serverless function may be frozen as soon as this returns.
  await client.flush(2000);
};
