/** A script that carries a debug ID, and its source map. */
export interface StampedChunk {
  debugId: string;
  /** The script's path in the output folder. */
  fileName: string;
  code: string;
  /** The map as JSON, exactly as the maps folder holds it. */
  map: string;
}

const REMEDIES = [
  'reactRouter',
  'tanstackRouter',
  'tanstackQuery',
  'reduxErrors',
  'caughtErrors',
  'rootErrorHandlers',
] as const;

/** What the set-up check may ask for. */
export type Remedy = (typeof REMEDIES)[number];

export interface FirebreakOptions {
  /** Where maps are kept, relative to the project. `false` keeps none. Default: `.firebreak/maps`. */
  maps?: string | false;
  /** Leaves the maps in the public output as well. Otherwise stylesheets' maps are dropped. */
  keepMaps?: boolean;
  /**
   * Receives every chunk of a build: once for the app, and again for each of Vite's workers and for
   * a server. If it throws, the build fails.
   */
  upload?: (chunks: StampedChunk[]) => unknown;
  /** Warns of libraries whose errors go unreported. `false` turns it off, or one part of it. */
  checkSetup?: boolean | Partial<Record<Remedy, boolean>>;
}

interface Rule {
  wanted: string;
  accepts: (value: unknown) => boolean;
}

export const BOOLEAN_RULE: Rule = {
  wanted: 'true or false',
  accepts: (value) => typeof value === 'boolean',
};

export const PATH_RULE: Rule = {
  wanted: "a path on the app's own origin, such as '/api/errors'",
  accepts: (value) => typeof value === 'string' && /^\/[^/?#\s][^?#\s]*$/.test(value),
};

const COMMON_RULES: Record<string, Rule> = {
  maps: {
    wanted: 'a folder path or false',
    accepts: (value) => value === false || (typeof value === 'string' && value !== ''),
  },
  keepMaps: BOOLEAN_RULE,
  upload: { wanted: 'a function', accepts: (value) => typeof value === 'function' },
  checkSetup: {
    wanted: `true, false or an object that gives either for ${REMEDIES.join(', ')}`,
    accepts: (value) =>
      typeof value === 'object' && value !== null
        ? Object.entries(value).every(
            ([name, isOn]) => REMEDIES.includes(name as Remedy) && typeof isOn === 'boolean',
          )
        : typeof value === 'boolean',
  },
};

export function checkOptions(options: FirebreakOptions, ownRules: Record<string, Rule> = {}): void {
  const rules = { ...COMMON_RULES, ...ownRules };
  for (const [name, value] of Object.entries(options)) {
    const rule = rules[name];
    if (!rule) {
      const known = Object.keys(rules).join(', ');
      throw new TypeError(`firebreak: unknown option \`${name}\`. The options are ${known}.`);
    }
    if (value !== undefined && !rule.accepts(value)) {
      throw new TypeError(`firebreak: \`${name}\` must be ${rule.wanted}.`);
    }
  }
  if (options.maps === false && !options.upload && !options.keepMaps) {
    throw new TypeError('firebreak: `maps: false` would discard the maps. Add `upload` as well.');
  }
}
