/** In this order, since each one also names those after it. */
const BROWSERS: [name: string, version: RegExp][] = [
  ['Edge', /Edg\w{0,3}\/(\d+)/],
  ['Opera', /OPR\/(\d+)/],
  ['Samsung', /SamsungBrowser\/(\d+)/],
  ['Firefox', /(?:Firefox|FxiOS)\/(\d+)/],
  ['Chrome', /(?:Chrome|CriOS)\/(\d+)/],
  ['Safari', /Version\/(\d+)/],
];

const SYSTEMS = ['Android', 'iPhone', 'iPad', 'Windows', 'Mac', 'CrOS', 'Linux'];

export interface Browser {
  name: string;
  version: string;
  system?: string;
}

export function parseBrowser(userAgent = ''): Browser | undefined {
  const system = SYSTEMS.find((name) => userAgent.includes(name));
  for (const [name, pattern] of BROWSERS) {
    const version = pattern.exec(userAgent)?.[1];
    if (version) return { name, version, system };
  }
}
