import { execFileSync } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createHandler, toNodeListener } from 'firebreak/server';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { findChromium } from '../../scripts/browsers';
import { discard } from '../support/chromium';
import { eventually } from '../support/eventually';

/** Browsers report only over HTTPS, with a certificate that they trust. */
function makeCertificate(folder: string) {
  const command =
    'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'ignore' });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(folder, name)));
  const publicKey = new X509Certificate(cert).publicKey.export({ type: 'spki', format: 'der' });
  return { key, cert, pin: createHash('sha256').update(publicKey).digest('base64') };
}

it("takes Chromium's own report of a crashed tab", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'firebreak-crash-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const { pin, ...certificate } = makeCertificate(folder);
  const events = [];
  const relay = toNodeListener(
    createHandler({ forward: (batch) => void events.push(...batch.events) }),
  );
  const server = createServer(certificate, (request, response) => {
    if (request.url.startsWith('/api/errors')) return relay(request, response);
    response.setHeader('reporting-endpoints', 'default="/api/errors?release=1.4.2"');
    response.setHeader('content-type', 'text/html').end('<h1>Cart</h1>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const context = await chromium.launchPersistentContext(join(folder, 'profile'), {
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--short-reporting-delay',
      `--ignore-certificate-errors-spki-list=${pin}`,
    ],
  });
  onTestFinished(() => discard(context));
  const page = await context.newPage();
  await page.goto(`${origin}/cart?coupon=hunter2`);
  (await context.newCDPSession(page)).send('Page.crash').catch(() => {});

  await eventually(() => expect(events).toHaveLength(1));
  expect(events[0]).toMatchObject({
    category: 'tab-crash',
    release: '1.4.2',
    url: expect.stringContaining(`${origin}/cart`),
    exceptions: [{ name: 'TabCrash' }],
  });
  expect(JSON.stringify(events)).not.toContain('hunter2');
});
