import type { Client, IntegrationOptions, Plugin } from '@firebreak/core';
import { listen } from '../listen';
import { isOwnRequest } from '../own-requests';

function reportFailedLoad(client: Client, event: Event): void {
  const { localName, currentSrc, src, href } = event.target as HTMLImageElement & HTMLLinkElement;
  if (!/^(script|link|img)$/.test(localName) || !(currentSrc || src || href)) return;
  // The event itself, since the app may go on to reject a promise with it.
  client.captureException(event, {
    via: 'resource',
    category: 'resource',
    level: localName === 'img' ? 'warning' : 'error',
  });
}

function reportViolation(client: Client, event: SecurityPolicyViolationEvent): void {
  const { effectiveDirective, blockedURI, disposition, sourceFile, lineNumber, columnNumber } =
    event;
  if (effectiveDirective === 'connect-src' && isOwnRequest(client, blockedURI, event.timeStamp))
    return;
  client.captureException(
    {
      name: 'CSPViolation',
      message: `${effectiveDirective} blocked ${blockedURI.replace(/^(data:[^;,]*)[^]*/, '$1')}`,
      stack:
        sourceFile && lineNumber ? `    at ${sourceFile}:${lineNumber}:${columnNumber}` : undefined,
    },
    // This listener is not where it happened.
    {
      category: 'csp',
      level: 'warning',
      tags: { disposition },
      callSite: '',
    } as IntegrationOptions,
  );
}

/** Reports scripts, styles and images that fail to load, and violations of the page's CSP. */
export function resourceErrors(): Plugin {
  return (client) =>
    listen(['error', 'securitypolicyviolation'], (event: SecurityPolicyViolationEvent) =>
      event.type === 'error' ? reportFailedLoad(client, event) : reportViolation(client, event),
    );
}
