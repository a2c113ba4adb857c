// One app for every runtime. Its client and relays are made at module level, as the docs say.
import { createClient } from 'firebreak';
import { otlpTransport } from 'firebreak/otlp';
import { sentryTransport } from 'firebreak/sentry';
import { createHandler, webhook } from 'firebreak/server';
import { backendUrl, dsn, mapsFolder } from './settings.js';

const client = createClient({ endpoint: `${backendUrl}/events` });
const alerts = webhook({ url: `${backendUrl}/hook` });
const warnings = [];

const forward = [otlpTransport({ url: backendUrl }), sentryTransport({ dsn }), alerts];
const relays = {
  '/loader': createHandler({
    forward,
    maps: async (debugId) => debugId && (await fetch(`${backendUrl}/${debugId}.map`)).text(),
  }),
  '/folder': createHandler({
    forward,
    maps: mapsFolder,
    onWarning: ({ message }) => warnings.push(message),
  }),
};

export default {
  async fetch(request, _env, context) {
    const { pathname, searchParams } = new URL(request.url);
    const afterwards = (work) => context?.waitUntil(work);
    if (pathname === '/warnings') return Response.json(warnings);
    if (pathname === '/fail') {
      const id = client.captureException(new Error(`Order ${searchParams.get('order')} failed`));
      if (!searchParams.has('unflushed')) afterwards(client.flush());
      return Response.json(id);
    }
    const response = await relays[pathname](request);
    afterwards(alerts.flush());
    return response;
  },
};
