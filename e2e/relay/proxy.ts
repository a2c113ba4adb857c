import { request } from 'node:http';
import { listen } from './backend';

/** Serves the inbox under /errors, as `location /errors { proxy_pass http://…/; }` would. */
export const proxyTo = (target: string) =>
  listen((incoming, response) => {
    if (!incoming.url.startsWith('/errors')) return void response.end('The site');
    const path = incoming.url.replace(/^\/errors\/?/, '/');
    const headers = {
      ...incoming.headers,
      host: new URL(target).host,
      'x-forwarded-for': '192.0.2.1',
    };
    const outgoing = request(target + path, { method: incoming.method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(outgoing.on('error', () => response.destroy()));
  });
