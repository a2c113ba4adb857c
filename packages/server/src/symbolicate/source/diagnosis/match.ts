import type { Fault } from '@firebreak/report';
import { parseChain, type Chain } from './chain';
import { ANY_LINK, NAMESPACE, type Site, type SourceSites } from './sites';
import type { Subject } from './subject';

/** A fault with its quotation read. */
export interface Reading extends Fault {
  /** The minified subject. */
  chain?: Chain;
  /** The link that failed, where the engine quotes it and does not name the property. */
  link?: string;
}

/** Undefined if the quotation rules this reading out, or cannot be understood. */
export function toReading(fault: Fault): Reading | undefined {
  if (fault.quoted === undefined) return fault;
  const chain = parseChain(fault.quoted);
  if (!chain || !fault.quotesProperty) return chain && { ...fault, chain };
  const link = chain.links.pop();
  return link && link !== '()' ? { ...fault, chain, link } : undefined;
}

/** A constant key may have been put in place of a computed one. */
const isSameLink = (written: string, quoted: string): boolean =>
  written === quoted || (written === '[]' && quoted !== '()');

/** Whether a minifier can have made `quoted` of `subject`. `mayBeInlined` admits any arguments for parameters. */
function canBecome(
  subject: Subject,
  quoted: Chain,
  source: SourceSites,
  mayBeInlined: boolean,
): boolean {
  const shared = Math.min(subject.links.length, quoted.links.length);
  for (let back = 1; back <= shared; back++) {
    if (!isSameLink(subject.links.at(-back)!, quoted.links.at(-back)!)) return false;
  }
  const aliases = source.aliases.get(subject.root);
  const surplus = quoted.links.length - subject.links.length;
  if (surplus === 0)
    return subject.root === 'this' || quoted.root !== 'this' || mayBeInlined || !!aliases;
  if (surplus < 0)
    return !quoted.root || subject.isOptional || (surplus === -1 && !!aliases?.has(NAMESPACE));
  if (!subject.root || mayBeInlined || aliases?.has(ANY_LINK)) return true;
  return !!aliases?.has(quoted.links[surplus - 1]!);
}

function wantsProperty({ keys }: Site, { property, link }: Reading): boolean {
  if (link === '[]') return !keys?.every((key) => /^[a-z_$][\w$]*$/i.test(key));
  const wanted = property ?? link?.slice(1);
  return wanted === undefined || !keys || keys.includes(wanted);
}

/** Whether the engine's words fit a site, wherever it pointed. */
export function fits(
  site: Site,
  reading: Reading,
  source: SourceSites,
  mayBeInlined: boolean,
): boolean {
  if (!site.operations.includes(reading.operation) || !wantsProperty(site, reading)) return false;
  return !reading.chain || canBecome(site.subject, reading.chain, source, mayBeInlined);
}
