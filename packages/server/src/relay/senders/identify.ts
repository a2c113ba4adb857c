import ipaddr from 'ipaddr.js';
import { peerOf } from './peer';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/**
 * The proxies whose `X-Forwarded-For` is believed: addresses, CIDR ranges, 'loopback' and
 * 'private', or how many there are in front of the relay. `false` says that there are none.
 */
export type TrustProxy = string[] | number | false;

export interface IdentifyOptions {
  trustProxy?: TrustProxy;
  /** The address that a request's connection comes from. `toNodeListener` knows it by itself. */
  addressOf?: (request: Request) => string | null | undefined;
}

export interface Sender {
  /** An IPv4 address, or an IPv6 network. */
  key: string;
  /** A sign that it is a proxy that nobody has named, and so stands for many senders. */
  proxySign?: 'private address' | 'forwarding header';
}

const PRIVATE_RANGES = ['loopback', 'private', 'uniqueLocal', 'linkLocal', 'carrierGradeNat'];
const FORWARDING_HEADERS = ['x-forwarded-for', 'forwarded', 'x-real-ip', 'via'];
const MAX_HOPS = 20;

/** Some proxies add the port, as in `203.0.113.7:4711` or `[2001:db8::1]:4711`. */
function parseAddress(text: string | null | undefined): Address | undefined {
  const bare = text?.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2') ?? '';
  const isAddress = bare.includes(':')
    ? ipaddr.IPv6.isValid(bare)
    : ipaddr.IPv4.isValidFourPartDecimal(bare);
  return isAddress ? ipaddr.process(bare) : undefined;
}

const isPrivate = (address: Address): boolean => PRIVATE_RANGES.includes(address.range());

/** One subscriber has a whole /64 to choose addresses from. */
function keyOf(address: Address): string {
  if (!('parts' in address)) return address.toString();
  const network = address.parts.slice(0, 4).map((part) => part.toString(16));
  return `${network.join(':')}::/64`;
}

function toMatcher(entry: string): (address: Address) => boolean {
  if (entry === 'private') return isPrivate;
  if (entry === 'loopback') return (address) => address.range() === 'loopback';
  const [base, prefix, ...rest] = String(entry).split('/');
  const network = parseAddress(base);
  const maxBits = network?.kind() === 'ipv6' ? 128 : 32;
  const bits = prefix === undefined ? maxBits : /^\d+$/.test(prefix) ? Number(prefix) : NaN;
  if (!network || !(bits <= maxBits) || rest.length > 0) {
    throw new TypeError(
      `"${entry}" is not a proxy's address, a range such as 10.0.0.0/8, "loopback" or "private"`,
    );
  }
  return (address) => address.kind() === network.kind() && address.match(network, bits);
}

/** Says whether an address, this many hops from the relay, is one of the proxies. */
function toTrust(trustProxy: TrustProxy): (address: Address | undefined, hop: number) => boolean {
  if (Array.isArray(trustProxy)) {
    const matchers = trustProxy.map(toMatcher);
    // A runtime that hides the connection's address is itself the first proxy.
    return (address, hop) => (address ? matchers.some((matches) => matches(address)) : hop === 0);
  }
  const count = trustProxy === false ? 0 : trustProxy;
  if (!Number.isInteger(count) || count < 0) {
    throw new TypeError('trustProxy must be a list of addresses, a number of proxies, or false');
  }
  return (_address, hop) => hop < count;
}

/** Returns a function that tells who sent a request, or gives undefined if that cannot be known. */
export function createIdentifier({
  trustProxy,
  addressOf = peerOf,
}: IdentifyOptions): (request: Request) => Sender | undefined {
  const isTrusted = trustProxy === undefined ? undefined : toTrust(trustProxy);

  function signOfProxy(peer: Address, { headers }: Request): Sender['proxySign'] {
    if (FORWARDING_HEADERS.some((name) => headers.has(name))) return 'forwarding header';
    return isPrivate(peer) ? 'private address' : undefined;
  }

  return (request) => {
    const peer = parseAddress(addressOf(request));
    if (!isTrusted) return peer && { key: keyOf(peer), proxySign: signOfProxy(peer, request) };

    // Each proxy appends to the list, so whatever a sender made up stands further to the left.
    const listed = request.headers.get('x-forwarded-for')?.split(',').slice(-MAX_HOPS) ?? [];
    const hops = [peer, ...listed.reverse().map(parseAddress)];
    const at = hops.findIndex((address, hop) => !isTrusted(address, hop));
    // With only trusted addresses, the last is the sender, unless the proxy named nobody.
    const sender = at >= 0 ? hops[at] : listed.length > 0 ? hops.at(-1) : undefined;
    return sender && { key: keyOf(sender) };
  };
}
