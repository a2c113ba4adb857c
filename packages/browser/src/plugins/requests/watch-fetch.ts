import { attempt } from '@firebreak/core';
import type { EndRequest, StartRequest } from './start-request';
import { wrap } from './wrap';

type FetchArgs = Parameters<typeof fetch>;

function startFetch(start: StartRequest, [input, init]: FetchArgs): EndRequest {
  const request = input as Partial<Request>;
  // The browser has read the headers by now, so an iterator among them is not used up here.
  const headers = attempt(() => new Headers(init?.headers ?? request.headers));
  return start(
    init?.method ?? request.method ?? 'GET',
    request.url ?? (input as string),
    headers?.get('traceparent'),
  );
}

export const watchFetch = (start: StartRequest): (() => void) =>
  wrap(globalThis, 'fetch', (call: () => Promise<Response>, _, args: FetchArgs) => {
    const answer = call();
    const end = attempt(() => startFetch(start, args));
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
  });
