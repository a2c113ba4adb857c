import type { Client, Plugin } from '@firebreak/core';
import { listen } from '../listen';
import { isOwnRequest } from '../own-requests';

/** A data URL is the content itself. */
const withoutContent = (url: string): string => url.replace(/^(data:[^;,]*)[^]*/, '$1');

function reportFailedLoad(client: Client, event: Event): void {
  const { localName, currentSrc, src, href } = event.target as HTMLImageElement & HTMLLinkElement;
  const url = currentSrc || src || href;
  if (!/^(script|link|img)$/.test(localName) || typeof url !== 'string') return;
  client.captureException(
    { name: 'ResourceError', message: `Failed to load <${localName}> ${withoutContent(url)}` },
    { category: 'resource', level: localName === 'img' ? 'warning' : 'error' },
  );
}

function reportViolation(client: Client, event: SecurityPolicyViolationEvent): void {
  const { effectiveDirective, blockedURI, disposition, sourceFile, lineNumber, columnNumber } =
    event;
  if (effectiveDirective === 'connect-src' && isOwnRequest(client, blockedURI, event.timeStamp))
    return;
  client.captureException(
    {
      name: 'CSPViolation',
      message: `${effectiveDirective} blocked ${withoutContent(blockedURI)}`,
      stack:
        sourceFile && lineNumber ? `    at ${sourceFile}:${lineNumber}:${columnNumber}` : undefined,
    },
    { category: 'csp', level: 'warning', tags: { disposition } },
  );
}

/** Reports scripts, styles and images that fail to load, and violations of the page's CSP. */
export function resourceErrors(): Plugin {
  return (client) =>
    listen(['error', 'securitypolicyviolation'], (event: SecurityPolicyViolationEvent) =>
      event.type === 'error' ? reportFailedLoad(client, event) : reportViolation(client, event),
    );
}
