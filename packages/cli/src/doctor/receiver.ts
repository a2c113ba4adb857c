import { failed, passed, skipped, type Finding } from './finding';
import type { MappedChunk } from './maps';
import { sendAsPage, type Exchange } from './send';
import { testBatch } from './test-error';

/** Stands for the app's origin when that is unknown. A receiver that lets it in lets any in. */
const ANY_ORIGIN = 'https://app.example';

/** Our relay's answer. One of an earlier release has no `tests`. */
interface Answer {
  accepted?: number;
  tests?: { mapped?: boolean; reason?: string }[];
}

function checkCors({ response, preflight }: Exchange, origin: string, url: URL): Finding {
  if (origin === url.origin) return passed("CORS is not needed, as this is the app's own origin");
  const allows = ({ headers }: Response): boolean =>
    ['*', origin].includes(headers.get('access-control-allow-origin') ?? '');
  const allowsJson = (answer: Response): boolean =>
    answer.ok &&
    allows(answer) &&
    /\*|content-type/i.test(answer.headers.get('access-control-allow-headers') ?? '');
  const isKnown = origin !== ANY_ORIGIN;
  if (allows(response) && (!preflight || allowsJson(preflight))) {
    return passed(`CORS lets ${isKnown ? origin : 'any origin'} in`);
  }
  if (!isKnown) {
    return failed(
      "CORS doesn't let every origin in, and the app's is unknown",
      'Name it, as in --origin https://app.example.com',
    );
  }
  return failed(
    `CORS keeps ${origin} out`,
    `Allow it: firebreak serve --origin ${origin}, the relay's origins, or your backend's CORS setting.`,
  );
}

function adviceFor({ status, headers }: Response): string {
  if (status < 300) return 'That is a page, as a host gives for any path. Add a route for reports.';
  if (status < 400)
    return `It redirects to ${headers.get('location')}. Use the final URL, past any sign-in.`;
  if (status === 404 || status === 405)
    return 'Check the path. That of firebreak serve is /events.';
  if (status === 401 || status === 403)
    return "Check the key, and that the app's origin is allowed.";
  return "See the receiver's log.";
}

function checkMapped({ accepted, tests }: Answer): Finding {
  const test = Array.isArray(tests) ? tests[0] : undefined;
  if (test?.mapped) return passed('It was mapped to source');
  if (!test) {
    const reason = accepted === undefined ? "is not Firebreak's" : 'is too old to say';
    return skipped(`Whether it was mapped: the receiver ${reason}`);
  }
  return failed(
    `It was not mapped: ${String(test.reason).slice(0, 200)}`,
    "Get this build's maps to the receiver: deploy the maps folder, or run firebreak upload.",
  );
}

function parseAnswer(body: string): Answer {
  try {
    return { ...(JSON.parse(body) as Answer) };
  } catch {
    return {};
  }
}

export async function checkReceiver(
  url: URL,
  origin = ANY_ORIGIN,
  chunks: MappedChunk[],
): Promise<Finding[]> {
  const batch = await testBatch(origin, chunks);
  let exchange: Exchange;
  try {
    exchange = await sendAsPage(url, origin, batch);
  } catch (error) {
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    const reason = cause?.message || cause?.code || message;
    return [failed(`${url.origin} gave no answer: ${reason}`, 'Check the URL, and that it runs.')];
  }
  const { response, body } = exchange;
  const cors = checkCors(exchange, origin, url);
  const answer = parseAnswer(body);
  const isPage = /^\s*<(?:!doctype|html)/i.test(body);
  if (!response.ok || isPage || answer.accepted === 0) {
    const words = isPage ? 'with HTML' : body.trim().slice(0, 200);
    const text = `The test error was not accepted: ${response.status} ${words}`.trim();
    return [
      cors,
      failed(text, answer.accepted === 0 ? "See the receiver's log." : adviceFor(response)),
    ];
  }
  return [
    cors,
    passed(`The test error was accepted, as ${batch.events[0]!.id}`),
    checkMapped(answer),
  ];
}
