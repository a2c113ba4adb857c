import { chromium, type LaunchOptions } from 'playwright-core';
import { findChromium } from '../../scripts/browsers';

export const launchChromium = (options: LaunchOptions = {}) =>
  chromium.launch({
    executablePath: findChromium(),
    ...options,
    args: ['--disable-gpu', '--disable-quic', ...(options.args ?? [])],
  });
