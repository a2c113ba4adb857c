/** Headers that proxies, load balancers, CDNs and tunnels add, and that no browser sends. */
const PROXY_HEADER =
  /^(?:via|cdn-loop|forwarded|(?:x-)?(?:[\w-]+-)?(?:real|client|connecting)-ip|x-(?:forwarded|original|envoy|amzn|azure|arr|appengine|cloud|vercel|scheme|request-id)\b.*|(?:cf|fly|tailscale|cloudfront|ngrok)-.*)$/;

/** For a hostname as `URL` normalises it. Browsers never resolve *.localhost through DNS. */
export function isLoopback(hostname: string): boolean {
  return /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(hostname);
}

/** For an address as a socket gives it. */
export function isLoopbackAddress(address: string): boolean {
  return /^((::ffff:)?127(\.\d{1,3}){3}|::1)$/.test(address);
}

const namesLoopback = (url: string): boolean =>
  URL.canParse(url) && isLoopback(new URL(url).hostname);

/** What a server that writes these headers itself puts there for a browser on its own machine. */
function isOwnForwarding(name: string, value: string): boolean {
  if (name === 'x-forwarded-for') return isLoopbackAddress(value);
  if (name === 'x-forwarded-host') return namesLoopback(`http://${value}`);
  return name === 'x-forwarded-port' || name === 'x-forwarded-proto';
}

/** The header which shows that a request for a loopback name did not come straight from this machine. */
export function findProxySign(headers: Headers, addsForwardedHeaders = false): string | undefined {
  let sign: string | undefined;
  headers.forEach((value, name) => {
    if (!PROXY_HEADER.test(name) || (addsForwardedHeaders && isOwnForwarding(name, value))) return;
    sign ??= `${name}: ${value}`;
  });
  if (sign) return sign;

  // The page itself says where the browser has it from. A link from another site is no such sign.
  if (headers.get('sec-fetch-mode') === 'navigate') return undefined;
  const name = ['origin', 'referer'].find(
    (it) => !namesLoopback(headers.get(it) ?? 'http://[::1]'),
  );
  return name && `${name}: ${headers.get(name)}`;
}
