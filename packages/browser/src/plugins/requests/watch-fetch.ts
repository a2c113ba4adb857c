import { attempt } from '@firebreak/core';
import { wrap } from '../wrap';
import type { SentRequest, StartRequest } from './start-request';

type FetchArgs = Parameters<typeof fetch>;

function describeFetch([input, init]: FetchArgs): SentRequest {
  const request = input as Partial<Request>;
  // The browser has read the headers by now, so an iterator among them is not used up here.
  const headers = attempt(() => new Headers(init?.headers ?? request.headers));
  return {
    method: init?.method ?? request.method ?? 'GET',
    url: request.url ?? (input as string),
    traceparent: headers?.get('traceparent'),
    body: init?.body,
  };
}

export function watchFetch(start: StartRequest): (() => void) | undefined {
  function after(answer: Promise<Response>, _: unknown, args: FetchArgs): Promise<Response> {
    const end = attempt(() => start(describeFetch(args)));
    if (!end || !answer?.then) return answer;
    // Listening to `answer` marks it as handled, so the app gets a promise that fails afresh.
    const passedOn = answer.then(
      (response) => {
        attempt(() => end(response.status, response.headers.get('server-timing')));
        return response;
      },
      (reason) => {
        attempt(() => end(0));
        throw reason;
      },
    );
    // Another library's wrapper may have put something on its promise, such as `abort`.
    for (const key of Object.keys(answer)) Reflect.set(passedOn, key, Reflect.get(answer, key));
    return passedOn;
  }
  return wrap(globalThis, 'fetch', { after });
}
