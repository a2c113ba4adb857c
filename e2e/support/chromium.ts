import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type LaunchOptions } from 'playwright-core';
import { findChromium } from '../../scripts/browsers';

export const launchChromium = (options: LaunchOptions = {}) =>
  chromium.launch({
    executablePath: findChromium(),
    ...options,
    args: ['--disable-gpu', '--disable-quic', ...(options.args ?? [])],
  });

/**
 * Closes a page or context that is no longer needed. In the middle of a navigation the driver may
 * never answer, so this moves on and leaves it to the browser's own closing.
 */
export async function discard(target: { close: () => Promise<void> }): Promise<void> {
  await Promise.race([target.close(), sleep(5000, undefined, { ref: false })]);
}
