import { toSendResult, type Batch, type SendOptions, type Transport } from '@firebreak/core';
import { destinationsOf, type HandlersOptions } from '@firebreak/fullstack';

const HOP_HEADER = 'x-firebreak-hop';

/** Never from a request's Host header, with which a visitor could have reports sent anywhere. */
function ownOrigins(): string[] {
  const { VERCEL_URL, VERCEL_ENV, VERCEL_PROJECT_PRODUCTION_URL } = process.env;
  if (!VERCEL_URL) return [process.env.__NEXT_PRIVATE_ORIGIN ?? []].flat();
  // Vercel's standard protection covers a deployment's own address, but not the production domain.
  const production = VERCEL_ENV === 'production' ? VERCEL_PROJECT_PRODUCTION_URL : undefined;
  return [VERCEL_URL, production ?? []].flat().map((host) => `https://${host}`);
}

/** Middleware that fails for every request fails for our own too, which must start no loop. */
export const isOwnHop = ({ path, headers }: { path: string; headers: object }): boolean =>
  HOP_HEADER in headers && path === process.env.FIREBREAK_BUILT_ENDPOINT;

/** Resolves with what went wrong, unless it was the relay that answered and not, say, a login page. */
async function postTo(
  url: string,
  batch: Batch,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const isDeployment = url.startsWith(`https://${process.env.VERCEL_URL}/`);
  const bypass = isDeployment && process.env.VERCEL_AUTOMATION_BYPASS_SECRET;
  const headers = {
    'content-type': 'application/json',
    [HOP_HEADER]: '1',
    ...(bypass && { 'x-vercel-protection-bypass': bypass }),
  };
  const body = JSON.stringify(batch);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      signal,
      redirect: 'manual',
    });
    if (response.ok && (await response.text()).includes('"accepted"')) return undefined;
    return `${url} answered ${response.status}${response.ok ? ', but not as the relay' : ''}`;
  } catch (error) {
    return `${url} could not be reached (${String(error)})`;
  }
}

/** Resolves with why the app's own route did not take the batch, if it did not. */
async function handToRoute(batch: Batch, { signal }: SendOptions): Promise<string | undefined> {
  const path = process.env.FIREBREAK_BUILT_ENDPOINT;
  const origins = ownOrigins();
  if (!path || origins.length === 0) return "the app's own address is not known";
  const problems: string[] = [];
  for (const origin of origins) {
    const problem = await postTo(origin + path, batch, signal);
    if (!problem) return undefined;
    problems.push(problem);
  }
  return problems.join(', and ');
}

function explain(problem: string, hasDestinations: boolean): string {
  const remedy = process.env.VERCEL_URL
    ? 'If the deployment is protected, turn on Protection Bypass for Automation in its project, and deploy again.'
    : 'Let the route through your middleware.';
  const outcome = hasDestinations
    ? 'They go straight to the destinations, unmapped.'
    : 'They go to this log, unmapped, as no destination is set here.';
  return `[firebreak] Errors of the edge runtime cannot reach the reports' route: ${problem}. ${outcome} ${remedy}`;
}

function log({ events }: Batch): void {
  for (const event of events) {
    if (event.type !== 'error') continue;
    const [{ stack, message } = {}] = event.exceptions;
    console.error(
      `[firebreak] Not delivered: ${JSON.stringify({ message, url: event.url, stack })}`,
    );
  }
}

/**
 * The edge runtime cannot read the maps, so its reports go to the app's own route, which can.
 * Where that cannot be reached they go straight to the destinations, with the frames they have.
 */
export function createEdgeTransport(options: HandlersOptions): Transport {
  let hasExplained = false;
  return async (batch, sendOptions) => {
    const problem = await handToRoute(batch, sendOptions);
    if (!problem) return {};
    const destinations = destinationsOf(options);
    if (!hasExplained) console.warn(explain(problem, destinations.length > 0));
    hasExplained = true;
    if (destinations.length === 0) log(batch);
    const results = await Promise.all(
      destinations.map(async (send) => toSendResult(await send(batch, sendOptions))),
    );
    return results.find(({ retry }) => retry) ?? results[0] ?? {};
  };
}
