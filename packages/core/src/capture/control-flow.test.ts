import { CancelledError } from '@tanstack/react-query';
import { notFound, redirect as tanstackRedirect } from '@tanstack/react-router';
import { createMemoryRouter, data, redirect } from 'react-router';
import { expect, test } from 'vitest';
import { isControlFlow, isRouterSignal } from './control-flow';

const withDigest = (digest: string) => Object.assign(new Error('x'), { digest });

/** What React Router makes of a response that a loader throws. */
async function errorResponse(status: number) {
  const loader = () => Promise.reject(new Response('', { status }));
  const router = createMemoryRouter([{ path: '/' }, { id: 'a', path: '/a', loader }]);
  await router.navigate('/a');
  return Object.values(router.state.errors!)[0];
}

function fetched(status: number) {
  return Object.defineProperty(new Response('', { status }), 'url', { value: 'http://a.test/' });
}

test.each([
  withDigest('NEXT_REDIRECT;push;/login;307;'),
  withDigest('NEXT_HTTP_ERROR_FALLBACK;404'),
  withDigest('BAILOUT_TO_CLIENT_SIDE_RENDERING'),
  notFound(),
])('a signal is control flow, and a boundary passes it up (%#)', (thrown) => {
  expect([isControlFlow(thrown), isRouterSignal(thrown)]).toEqual([true, true]);
});

test.each([
  ["React Router's redirect", () => redirect('/login')],
  ["TanStack Router's redirect", () => tanstackRedirect({ href: '/login' })],
  ['a 404 that the app made', () => new Response('', { status: 404 })],
  ['data() with a 403', () => data('no', 403)],
  ["a route's 404", () => errorResponse(404)],
  ['a cancelled query', () => new CancelledError()],
])('%s is control flow, which a boundary may show', async (_, make) => {
  const thrown = await make();
  expect([isControlFlow(thrown), !!isRouterSignal(thrown)]).toEqual([true, false]);
});

test.each([
  ['a 503 that the app made', () => new Response('', { status: 503 })],
  ['data() with a 500', () => data('no', 500)],
  ["a route's 500", () => errorResponse(500)],
  ['a 404 that was fetched', () => fetched(404)],
  ["an HTTP client's 422", () => ({ status: 422, statusText: '', data: {} })],
  ["an app's not-found error", () => Object.assign(new Error('x'), { isNotFound: true })],
  [
    'an error with a status',
    () => Object.assign(new Error('x'), { status: 404, statusText: '', data: 1 }),
  ],
  ['a server error', () => withDigest('2893571')],
  ['text', () => 'NEXT_REDIRECT'],
  ['null', () => null],
  [
    'a hostile object',
    () =>
      new Proxy(
        {},
        {
          get: () => {
            throw new Error('no');
          },
        },
      ),
  ],
])('%s is a failure', async (name, make) => {
  const thrown = name.includes("route's") ? await make() : make();
  expect(isControlFlow(thrown)).toBeFalsy();
});
