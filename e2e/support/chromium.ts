import { chromium, type LaunchOptions } from 'playwright-core';
import { findChromium } from '../../scripts/browsers';

export const chromiumOptions = (options: LaunchOptions = {}): LaunchOptions => ({
  executablePath: findChromium(),
  ...options,
  args: ['--disable-gpu', '--disable-quic', ...(options.args ?? [])],
});

export const launchChromium = (options?: LaunchOptions) =>
  chromium.launch(chromiumOptions(options));
