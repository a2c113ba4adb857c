import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const isRoot = process.getuid?.() === 0;

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const CHROME_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function fromSetting(name: string): string | undefined {
  const path = process.env[name];
  if (path && !existsSync(path)) throw new Error(`${name} is ${path}, which does not exist.`);
  return path || undefined;
}

export function findChromium(): string | undefined {
  return (
    fromSetting('CHROME_PATH') ??
    findOnPath(...CHROME_NAMES) ??
    [MAC_CHROME, chromium.executablePath()].find(existsSync)
  );
}

export function findFirefox(): string | undefined {
  return fromSetting('FIREFOX_PATH') ?? findOnPath('firefox-esr', 'firefox');
}

const canUseApt = (): boolean => isRoot && findOnPath('apt-get') !== undefined;

function installDebianPackages(packages: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  console.log(`Installing ${packages.join(', ')}`);
  execFileSync('apt-get', ['update', '-qq'], { stdio: 'inherit', env });
  execFileSync('apt-get', ['install', '-y', '-qq', ...packages], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env,
  });
}

export function ensureChromium(): void {
  if (findChromium()) return;
  if (canUseApt()) installDebianPackages(['chromium']);
  else execFileSync('npx', ['playwright-core', 'install', 'chromium'], { stdio: 'inherit' });
}

export function ensureFirefoxAndWebKit(): void {
  const missing = [
    ...(findFirefox() ? [] : ['firefox-esr']),
    ...(findOnPath('WebKitWebDriver') ? [] : ['webkit2gtk-driver']),
    ...(findOnPath('xvfb-run') && findOnPath('xauth') ? [] : ['xvfb', 'xauth']),
  ];
  if (missing.length === 0) return;
  if (!canUseApt()) {
    throw new Error(`Install the other engines first: sudo apt-get install ${missing.join(' ')}`);
  }
  installDebianPackages(missing);
}
