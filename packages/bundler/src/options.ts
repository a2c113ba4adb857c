/** A script that carries a debug ID, and its source map. */
export interface StampedChunk {
  debugId: string;
  /** The script's path in the output folder. */
  fileName: string;
  code: string;
  /** The map as JSON, exactly as the maps folder holds it. */
  map: string;
}

export interface FirebreakOptions {
  /** Where maps are kept, relative to the project. `false` keeps none. Default: `.firebreak/maps`. */
  maps?: string | false;
  /** Leaves the maps in the public output as well. */
  keepMaps?: boolean;
  /** Receives every chunk of a build. If it throws, the build fails. */
  upload?: (chunks: StampedChunk[]) => unknown;
}

const EXPECTED: Record<string, { wanted: string; accepts: (value: unknown) => boolean }> = {
  maps: {
    wanted: 'a folder path or false',
    accepts: (value) => value === false || (typeof value === 'string' && value !== ''),
  },
  keepMaps: { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' },
  upload: { wanted: 'a function', accepts: (value) => typeof value === 'function' },
};

export function checkOptions(options: FirebreakOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const rule = EXPECTED[name];
    if (!rule) {
      const known = Object.keys(EXPECTED).join(', ');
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
